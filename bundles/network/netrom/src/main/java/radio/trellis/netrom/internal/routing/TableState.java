package radio.trellis.netrom.internal.routing;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.service.State;

/** The learnt part of a routing table as handover state. What is locked comes from the configuration again. */
public final class TableState {
    private TableState() {}

    public static State save(RoutingTable table) {
        return State.part()
                .put(
                        "neighbours",
                        table.neighbours(),
                        neighbour -> save(neighbour.id())
                                .put(
                                        "via",
                                        neighbour.via(),
                                        call -> State.part().put("call", call))
                                .put("suspect", neighbour.isSuspect()))
                .put("nodes", table.destinations(), TableState::save);
    }

    public static void restore(RoutingTable table, State state) {
        for (State saved : state.getList("neighbours")) {
            List<Callsign> via = saved.getList("via").stream()
                    .map(hop -> hop.getCallsign("call"))
                    .toList();
            table.admit(neighbourId(saved), via)
                    .ifPresent(neighbour -> neighbour.setSuspect(saved.getBoolean("suspect")));
        }
        for (State node : state.getList("nodes")) {
            Callsign call = node.getCallsign("call");
            for (State route : node.getList("routes")) {
                neighbour(table, route)
                        .ifPresent(via -> table.putBack(call, node.getString("alias"), route(route, via)));
            }
            table.destination(call).ifPresent(destination -> {
                if (destination.alias().isEmpty()) {
                    destination.name(node.getString("alias"));
                }
                node.getList("detour").forEach(via -> neighbour(table, via).ifPresent(destination::detourVia));
            });
        }
    }

    public static State save(NeighbourId id) {
        return State.part().put("port", id.port()).put("neighbour", id.call());
    }

    /** The neighbour that a part was saved for, unless the configuration now keeps it out. */
    public static Optional<Neighbour> neighbour(RoutingTable table, State part) {
        return table.neighbour(neighbourId(part));
    }

    private static NeighbourId neighbourId(State part) {
        return new NeighbourId(part.getString("port"), part.getCallsign("neighbour"));
    }

    private static State save(Destination destination) {
        List<Route> learnt = destination.routes().stream()
                .filter(route -> !(route instanceof Route.ByQuality byQuality && byQuality.locked()))
                .toList();
        return State.part()
                .put("detour", Stream.ofNullable(destination.detour()).toList(), via -> save(via.id()))
                .put("call", destination.call())
                .put("alias", destination.alias())
                .put("routes", learnt, TableState::save);
    }

    private static State save(Route route) {
        State state = save(route.neighbour().id());
        if (route instanceof Route.ByTime timed) {
            return state.put("time", timed.time()).put("hops", timed.hops());
        }
        Route.ByQuality heard = (Route.ByQuality) route;
        return state.put("quality", heard.quality()).put("obsolescence", heard.obsolescence());
    }

    private static Route route(State saved, Neighbour neighbour) {
        return saved.has("time")
                ? new Route.ByTime(neighbour, saved.getInt("time"), saved.getInt("hops"))
                : new Route.ByQuality(neighbour, saved.getInt("quality"), saved.getInt("obsolescence"), false);
    }
}
