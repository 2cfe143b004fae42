package radio.trellis.drats.internal.osgi;

import java.util.List;
import org.osgi.service.component.annotations.Component;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.config.Section;
import radio.trellis.api.config.SectionCheck;
import radio.trellis.api.frame.Frame;
import radio.trellis.drats.internal.wire.Ddt2Frame;

/** The rules of {@code [drats]} that its Metatype cannot state. */
@Component(property = SectionCheck.PID + "=" + Part.Station.PID)
public final class StationCheck implements SectionCheck {
    @Override
    public void check(Section section) {
        section.value("call")
                .or(() -> section.all("node").stream().findFirst().flatMap(node -> node.value("call")))
                .flatMap(Callsign::tryParse)
                .filter(call -> call.toString().length() > Ddt2Frame.NAME_LENGTH)
                .ifPresent(call ->
                        section.reject("call", "D-RATS has room for eight characters, and " + call + " has nine"));
        for (String key : List.of("via", "aprs-via")) {
            if (section.list(key).size() > Frame.MAX_HOPS) {
                section.reject(key, "a path has at most " + Frame.MAX_HOPS + " digipeaters");
            }
        }
        for (String port : section.list("raw-ports")) {
            if (section.list("ports").stream().anyMatch(port::equalsIgnoreCase)) {
                section.reject(
                        "raw-ports", "'" + port + "' is in ports too; a port sends one or the other, and hears both");
            }
        }
        try {
            SectionReader.position("", section.list("position"));
        } catch (IllegalArgumentException e) {
            section.reject("position", String.valueOf(e.getMessage()));
        }
    }
}
