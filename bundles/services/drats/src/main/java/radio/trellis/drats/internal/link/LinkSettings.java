package radio.trellis.drats.internal.link;

import java.util.List;
import java.util.Optional;
import radio.trellis.api.common.Endpoint;
import radio.trellis.api.connection.Address;
import radio.trellis.api.connection.AllowList;

/**
 * The links that the two sections ask for.
 *
 * @param ports those with AX.25 UI frames
 * @param rawPorts those with bare frames in KISS
 */
public record LinkSettings(
        RadioSettings radio,
        List<String> ports,
        List<String> rawPorts,
        Optional<Address> serial,
        Optional<Upstream> upstream,
        Optional<Ratflector> ratflector) {

    /** Another ratflector. An empty password is none. */
    public record Upstream(Endpoint server, String user, String password) {
        @Override
        public String toString() {
            return user + "@" + server;
        }
    }

    /** The node's own ratflector, and which other links it bridges. */
    public record Ratflector(
            Endpoint listen,
            boolean login,
            AllowList allow,
            List<String> ports,
            boolean bridgeSerial,
            boolean bridgeUpstream) {}
}
