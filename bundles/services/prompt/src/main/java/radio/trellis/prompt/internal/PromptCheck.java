package radio.trellis.prompt.internal;

import java.util.List;
import java.util.function.Consumer;
import org.osgi.service.component.annotations.Component;
import radio.trellis.api.config.Section;
import radio.trellis.api.config.SectionCheck;

/** The rules of {@code [prompt]} that Metatype cannot state. */
@Component(property = SectionCheck.PID + "=" + PromptComponent.PID)
public final class PromptCheck implements SectionCheck {
    @Override
    public void check(Section section) {
        check(section, "command-levels", Settings::parseLevels);
        check(section, "networks", Settings::parseNetworks);
        check(section, "hosts", Settings::parseHosts);
    }

    private static void check(Section section, String key, Consumer<List<String>> parser) {
        try {
            parser.accept(section.list(key));
        } catch (IllegalArgumentException e) {
            section.reject(key, String.valueOf(e.getMessage()));
        }
    }
}
