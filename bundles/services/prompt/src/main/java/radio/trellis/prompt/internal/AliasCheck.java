package radio.trellis.prompt.internal;

import org.osgi.service.component.annotations.Component;
import radio.trellis.api.config.Section;
import radio.trellis.api.config.SectionCheck;

/** An alias has to be something that a station can type. */
@Component(property = SectionCheck.PID + "=" + AliasComponent.PID)
public final class AliasCheck implements SectionCheck {
    @Override
    public void check(Section section) {
        if (!Command.isName(Words.upper(section.name()))) {
            section.reject("name", "an alias is one word of up to 16 letters and digits");
        }
    }
}
