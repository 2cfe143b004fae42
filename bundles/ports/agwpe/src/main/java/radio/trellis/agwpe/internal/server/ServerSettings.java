package radio.trellis.agwpe.internal.server;

import java.time.Duration;
import java.time.ZoneId;
import java.util.List;
import java.util.Optional;
import radio.trellis.agwpe.internal.wire.Login;
import radio.trellis.api.common.Endpoint;
import radio.trellis.api.connection.Address;
import radio.trellis.api.connection.AllowList;

/**
 * The AGWPE server.
 *
 * @param allow who may connect; with a login and an empty list, anybody
 * @param localLogin whether programs on this machine need the login too
 * @param shareTransmitted whether raw monitoring includes what the node sends
 * @param pace the least time between two frames of text that a link gives its client
 * @param zone of the times in monitor texts and heard lists
 */
public record ServerSettings(
        Endpoint listen,
        AllowList allow,
        Optional<Login> login,
        boolean localLogin,
        boolean shareTransmitted,
        Duration pace,
        ZoneId zone) {
    static final long DEFAULT_PACE_MILLIS = 20;

    public static ServerSettings defaults(Endpoint listen) {
        return new ServerSettings(
                listen,
                AllowList.parse(List.of()),
                Optional.empty(),
                true,
                false,
                Duration.ofMillis(DEFAULT_PACE_MILLIS),
                ZoneId.systemDefault());
    }

    boolean admits(Address peer) {
        return allow.admits(peer) || (allow.isEmpty() && login.isPresent());
    }

    boolean needsLogin(Address peer) {
        return login.isPresent()
                && (localLogin || !Endpoint.parse(peer.target()).isLoopback());
    }
}
