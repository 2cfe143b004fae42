package radio.trellis.agwpe.internal.driver;

import java.util.Map;
import org.osgi.service.component.annotations.Component;
import radio.trellis.agwpe.internal.wire.Login;
import radio.trellis.api.common.Endpoint;
import radio.trellis.api.config.Section;
import radio.trellis.api.config.SectionCheck;
import radio.trellis.api.driver.SharedDeviceRules;

/** Ports on one AGWPE server need their own channels and the same login. */
@Component(property = SectionCheck.PID + "=" + PortComponent.PID)
public final class PortCheck implements SectionCheck {
    @Override
    public void check(Section section) {
        Login.check(section);
        SharedDeviceRules.checkChannels(
                section, port -> Endpoint.parse(port.value("address").orElse("")), Map.of("user", "", "password", ""));
    }
}
