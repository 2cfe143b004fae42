package radio.trellis.rose.internal;

import java.util.Optional;
import org.osgi.service.component.annotations.Component;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.config.Section;
import radio.trellis.api.config.SectionCheck;
import radio.trellis.api.frame.Frame;

/** The rules of {@code [rose-neighbour]} that Metatype cannot state. */
@Component(property = SectionCheck.PID + "=" + NeighbourSection.PID)
public final class NeighbourCheck implements SectionCheck {
    @Override
    public void check(Section section) {
        if (section.all("rose").isEmpty()) {
            section.reject("call", "a neighbour needs a [rose] section, with this switch's address and call");
        } else if (call(section.all("rose").get(0)).equals(call(section))) {
            section.reject("call", "this is the switch's own callsign");
        }
        section.list("routes").stream()
                .filter(prefix -> !prefix.matches("[0-9]{1,10}"))
                .forEach(prefix -> section.reject(
                        "routes", "'" + prefix + "' is not the first 1 to 10 digits of an address, such as 3100609"));
        if (section.list("via").size() > Frame.MAX_HOPS) {
            section.reject("via", "a path has at most " + Frame.MAX_HOPS + " digipeaters");
        }
        section.all("rose-neighbour").stream()
                .takeWhile(other -> !other.name().equalsIgnoreCase(section.name()))
                .filter(other -> call(other).equals(call(section))
                        && other.value("port")
                                .orElse("")
                                .equalsIgnoreCase(section.value("port").orElse("")))
                .findFirst()
                .ifPresent(other ->
                        section.reject("call", "[rose-neighbour " + other.name() + "] has the same port and call"));
    }

    private static Optional<Callsign> call(Section section) {
        return section.value("call").flatMap(Callsign::tryParse);
    }
}
