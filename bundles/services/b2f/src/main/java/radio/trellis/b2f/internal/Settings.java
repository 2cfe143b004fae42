package radio.trellis.b2f.internal;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.common.Endpoint;
import radio.trellis.api.connection.Address;
import radio.trellis.api.connection.AllowList;

/**
 * The {@code [b2f]} section.
 *
 * @param call the Winlink gateway's callsign
 * @param cms where callers of the gateway are passed through to
 * @param postOffice whether callers may leave mail for anybody; if not, the node is a peer-to-peer station
 */
public record Settings(
        Optional<Endpoint> listen,
        AllowList allow,
        Optional<Callsign> call,
        Optional<Address> cms,
        Optional<String> cmsPassword,
        boolean postOffice,
        int maxSessions,
        Duration timeout) {
    static final int MAX_SESSIONS = 64;
    static final long TIMEOUT_MILLIS = 15 * 60_000;

    public static Settings defaults() {
        return new Settings(
                Optional.empty(),
                AllowList.parse(List.of()),
                Optional.empty(),
                Optional.empty(),
                Optional.empty(),
                true,
                MAX_SESSIONS,
                Duration.ofMillis(TIMEOUT_MILLIS));
    }

    @Override
    public String toString() {
        return "[b2f]";
    }
}
