package radio.trellis.rose.internal.engine;

import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import radio.trellis.api.connection.CloseReason;
import radio.trellis.api.connection.Connection;
import radio.trellis.api.connection.ConnectionHandler;
import radio.trellis.api.service.Scope;
import radio.trellis.rose.internal.RoseSettings;
import radio.trellis.rose.internal.wire.RoseAddress;

/** The neighbours, and which of them lead to an address. */
final class Trunks {
    private final Scope scope;
    private final Map<String, Trunk> byStation = new LinkedHashMap<>();

    Trunks(Calls calls, Scope scope, RoseSettings settings) {
        this.scope = scope;
        settings.neighbours().forEach(neighbour -> byStation.put(neighbour.station(), new Trunk(calls, neighbour)));
        scope.switchboard().listen(TrunkLink.address(settings.call().toString()), this::accept);
    }

    Optional<Trunk> find(String station) {
        return Optional.ofNullable(byStation.get(station));
    }

    Collection<Trunk> all() {
        return byStation.values();
    }

    /** Longest prefix first, then in the order of the file; but a neighbour that has just failed comes last. */
    List<Trunk> routesTo(RoseAddress address) {
        return all().stream()
                .filter(trunk -> trunk.neighbour().match(address) > 0)
                .sorted(Comparator.comparing(Trunk::isAvoided)
                        .thenComparingInt(trunk -> -trunk.neighbour().match(address)))
                .toList();
    }

    private ConnectionHandler accept(Connection connection) {
        Trunk trunk = byStation.get(connection.peer().target());
        if (trunk != null) {
            return trunk.adopt(connection);
        }
        scope.badInput("refused ROSE from " + connection.peer().target() + ", which has no [rose-neighbour] section");
        connection.abort(CloseReason.refused("not a ROSE neighbour"));
        return message -> {};
    }
}
