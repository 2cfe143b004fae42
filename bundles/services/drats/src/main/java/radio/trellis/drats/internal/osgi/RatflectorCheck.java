package radio.trellis.drats.internal.osgi;

import org.osgi.service.component.annotations.Component;
import radio.trellis.api.config.Section;
import radio.trellis.api.config.SectionCheck;
import radio.trellis.api.connection.AllowList;

/** The rules of {@code [ratflector]} that its Metatype cannot state. */
@Component(property = SectionCheck.PID + "=" + Part.Ratflector.PID)
public final class RatflectorCheck implements SectionCheck {
    @Override
    public void check(Section section) {
        AllowList.check(
                section,
                section.value("login")
                        .filter(value -> value.matches("(?i)yes|on|true"))
                        .isPresent());
    }
}
