package radio.trellis.digipeater.internal;

import java.util.List;
import org.osgi.service.component.annotations.Component;
import radio.trellis.api.config.Section;
import radio.trellis.api.config.SectionCheck;

/** The rule of {@code [digipeater]} that its Metatype cannot state. */
@Component(property = SectionCheck.PID + "=" + DigipeaterComponent.PID)
public final class DigipeaterCheck implements SectionCheck {
    @Override
    public void check(Section section) {
        List<String> ports = section.list("ports");
        for (String smart : section.list("smart")) {
            if (!ports.isEmpty() && ports.stream().noneMatch(smart::equalsIgnoreCase)) {
                section.reject("smart", "'" + smart + "' does not digipeat; add it to ports");
            }
        }
    }
}
