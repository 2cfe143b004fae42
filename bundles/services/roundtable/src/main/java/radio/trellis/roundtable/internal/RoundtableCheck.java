package radio.trellis.roundtable.internal;

import org.osgi.service.component.annotations.Component;
import radio.trellis.api.config.Section;
import radio.trellis.api.config.SectionCheck;
import radio.trellis.api.user.Callers;

/** The rule of {@code [roundtable]} that its Metatype cannot state. */
@Component(property = SectionCheck.PID + "=" + RoundtableComponent.PID)
public final class RoundtableCheck implements SectionCheck {
    @Override
    public void check(Section section) {
        Callers.check(section, "broadcasters");
    }
}
