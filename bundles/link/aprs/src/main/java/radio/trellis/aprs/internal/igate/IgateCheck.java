package radio.trellis.aprs.internal.igate;

import java.util.List;
import java.util.regex.Pattern;
import org.osgi.service.component.annotations.Component;
import radio.trellis.api.config.Section;
import radio.trellis.api.config.SectionCheck;
import radio.trellis.api.frame.Frame;

/** The rules of {@code [igate]} that its Metatype cannot state. */
@Component(property = SectionCheck.PID + "=" + IgateComponent.PID)
public final class IgateCheck implements SectionCheck {
    /** Leaves room in the login line for the rest. */
    private static final Pattern FILTER = Pattern.compile("[ -~]{0,440}");

    @Override
    public void check(Section section) {
        if (section.list("via").size() > Frame.MAX_HOPS) {
            section.reject("via", "a path has at most " + Frame.MAX_HOPS + " digipeaters");
        }
        if (!FILTER.matcher(section.value("filter").orElse("")).matches()) {
            section.reject("filter", "a filter has up to 440 ASCII characters, such as r/49/-72/50");
        }
        List<String> heard = section.list("ports");
        for (String port : section.list("transmit")) {
            if (!heard.isEmpty() && heard.stream().noneMatch(port::equalsIgnoreCase)) {
                section.reject(
                        "transmit", "add '" + port + "' to ports: a message goes only where its addressee was heard");
            }
        }
    }
}
