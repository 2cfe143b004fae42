package radio.trellis.roundtable.internal;

import java.util.List;
import java.util.Optional;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.user.Callers;

/** What the roundtable runs with. No ports means all. */
public record Settings(Callsign call, List<String> ports, List<String> broadcasters) {

    public static Settings defaults(Callsign call) {
        return new Settings(call, List.of(), List.of());
    }

    boolean mayBroadcast(Callsign station) {
        return Callers.parse(broadcasters).include(Optional.of(station));
    }
}
