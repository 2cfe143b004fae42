package radio.trellis.transfer.internal.serve;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import radio.trellis.api.common.Callsign;
import radio.trellis.cosi.ros.OperationException;
import radio.trellis.transfer.internal.rtp.Rtp;

/** Who has a right: callsigns, of which one with no SSID stands for them all, or {@code *} for everybody. */
public record Callers(boolean everybody, List<Callsign> calls) {
    public static Callers of(String... items) {
        return new Callers(
                List.of(items).contains("*"),
                Stream.of(items)
                        .filter(item -> !item.equals("*"))
                        .map(Callsign::parse)
                        .toList());
    }

    public boolean include(Optional<Callsign> station) {
        return everybody
                || station.filter(call -> calls.contains(call) || calls.contains(call.withSsid(0)))
                        .isPresent();
    }

    void require(Optional<Callsign> station, String action) throws OperationException {
        if (!include(station)) {
            throw new OperationException(Rtp.DENIED, "you may not " + action + " here");
        }
    }
}
