package radio.trellis.roundtable.internal;

import java.util.List;
import radio.trellis.api.common.Callsign;

/** What the roundtable runs with. No ports means all. */
public record Settings(Callsign call, List<String> ports, List<String> broadcasters) {
    static final String EVERYBODY = "*";

    public static Settings defaults(Callsign call) {
        return new Settings(call, List.of(), List.of());
    }

    /** A callsign with no SSID stands for them all. */
    boolean mayBroadcast(Callsign station) {
        return broadcasters.contains(EVERYBODY)
                || broadcasters.stream()
                        .map(Callsign::parse)
                        .anyMatch(each -> each.equals(station) || each.equals(station.withSsid(0)));
    }
}
