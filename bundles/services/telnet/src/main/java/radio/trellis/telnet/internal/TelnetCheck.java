package radio.trellis.telnet.internal;

import org.osgi.service.component.annotations.Component;
import radio.trellis.api.config.Section;
import radio.trellis.api.config.SectionCheck;
import radio.trellis.api.connection.AllowList;

/** Checks the {@code allow} list. There is always a login, so none is required. */
@Component(property = SectionCheck.PID + "=" + TelnetComponent.PID)
public final class TelnetCheck implements SectionCheck {
    @Override
    public void check(Section section) {
        AllowList.check(section, true);
    }
}
