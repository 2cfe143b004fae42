package radio.trellis.roundtable.internal;

import org.osgi.service.component.annotations.Component;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.config.Section;
import radio.trellis.api.config.SectionCheck;

/** The rule of {@code [roundtable]} that its Metatype cannot state. */
@Component(property = SectionCheck.PID + "=" + RoundtableComponent.PID)
public final class RoundtableCheck implements SectionCheck {
    @Override
    public void check(Section section) {
        section.list("broadcasters").stream()
                .filter(item -> !item.equals(Settings.EVERYBODY)
                        && Callsign.tryParse(item).isEmpty())
                .forEach(item -> section.reject("broadcasters", "'" + item + "' is neither a callsign nor *"));
    }
}
