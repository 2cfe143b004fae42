package radio.trellis.netrom.internal.routing;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import radio.trellis.api.common.Callsign;

/**
 * What the sysop has said about routing.
 *
 * @param portQuality the ports that carry NET/ROM
 * @param obsolescence a route's count when it is heard
 * @param minObsolescence the lowest count at which it is still advertised
 */
public record RoutingPolicy(
        OwnNode self,
        List<OwnNode> applications,
        Map<String, Integer> portQuality,
        List<LockedNeighbour> neighbours,
        List<LockedRoute> routes,
        List<Block> blocked,
        int minQuality,
        int obsolescence,
        int minObsolescence,
        int maxNodes) {

    /** This node, or one of its applications that is advertised as a node. */
    public record OwnNode(String alias, Callsign call, int quality) {}

    public record LockedNeighbour(NeighbourId id, int quality, List<Callsign> via) {}

    public record LockedRoute(String alias, Callsign call, NeighbourId neighbour, int quality) {}

    /** A station that is never a neighbour, on one port or on all. */
    public record Block(Optional<String> port, Callsign call) {}

    public List<OwnNode> ownNodes() {
        return Stream.concat(Stream.of(self), applications.stream()).toList();
    }

    public boolean isOwn(Callsign call) {
        for (OwnNode own : applications) {
            if (own.call().equals(call)) {
                return true;
            }
        }
        return self.call().equals(call);
    }

    /** The quality of the link to a station; 0 if it may not be a neighbour. */
    public int linkQuality(NeighbourId id) {
        boolean isBlocked = blocked.stream()
                .anyMatch(block -> block.call().equals(id.call())
                        && block.port().map(id.port()::equals).orElse(true));
        if (isBlocked || isOwn(id.call())) {
            return 0;
        }
        return neighbours.stream()
                .filter(locked -> locked.id().equals(id))
                .map(LockedNeighbour::quality)
                .findFirst()
                .orElse(portQuality.getOrDefault(id.port(), 0));
    }
}
