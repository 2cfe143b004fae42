package radio.trellis.axudp.internal;

import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.common.Endpoint;
import radio.trellis.api.connection.AllowList;

/**
 * A port whose frames travel as UDP datagrams.
 *
 * @param broadcast the destinations whose frames go to every peer; if absent, all that no one peer is known for
 * @param quietPeers the peers that are left out of that
 * @param allow the addresses from which stations that are not peers may call
 * @param keepalive zero for none
 */
public record AxudpSettings(
        String port,
        Endpoint listen,
        List<PeerAddress> peers,
        Optional<Set<Callsign>> broadcast,
        Set<Callsign> quietPeers,
        AllowList allow,
        Duration keepalive) {
    public static AxudpSettings defaults(String port, Endpoint listen, List<PeerAddress> peers) {
        return new AxudpSettings(
                port, listen, peers, Optional.empty(), Set.of(), AllowList.parse(List.of()), Duration.ZERO);
    }

    /** Reads the {@code broadcast} key: {@code all}, {@code none}, or destinations. */
    static Optional<Set<Callsign>> parseBroadcast(List<String> items) {
        String word = items.size() == 1 ? items.get(0).toLowerCase(Locale.ROOT) : "";
        return switch (word) {
            case "all", "yes", "on", "true" -> Optional.empty();
            case "none", "no", "off", "false" -> Optional.of(Set.of());
            default -> Optional.of(parseCalls(items));
        };
    }

    static Set<Callsign> parseCalls(List<String> items) {
        return items.stream().map(Callsign::parse).collect(Collectors.toUnmodifiableSet());
    }
}
