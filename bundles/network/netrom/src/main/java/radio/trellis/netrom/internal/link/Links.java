package radio.trellis.netrom.internal.link;

import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.connection.Address;
import radio.trellis.api.connection.CloseReason;
import radio.trellis.api.connection.Connection;
import radio.trellis.api.connection.ConnectionHandler;
import radio.trellis.api.service.Scope;
import radio.trellis.api.service.State;
import radio.trellis.netrom.internal.routing.Neighbour;
import radio.trellis.netrom.internal.routing.NeighbourId;
import radio.trellis.netrom.internal.routing.RoutingTable;
import radio.trellis.netrom.internal.routing.TableState;

/** The AX.25 links to the neighbours: one each, opened when there is something to send. */
public final class Links {
    /** Over all neighbours. Past it packets are dropped, and layer 4 sends them again. */
    static final int MAX_QUEUED = 8192;

    /** What happens on the links. */
    public interface Listener {
        void received(Neighbour from, Bytes packet);

        void linkUp(Neighbour neighbour);

        /**
         * The link has gone.
         *
         * @param failed whether the neighbour could not be reached, rather than hung up
         * @param unsent the packets that never got as far as the link
         */
        void linkDown(Neighbour neighbour, boolean failed, List<Bytes> unsent);
    }

    private final Scope scope;
    private final RoutingTable table;
    private final Listener listener;
    private final Map<Neighbour, Link> links = new LinkedHashMap<>();
    private int queued;

    public Links(Scope scope, RoutingTable table, Listener listener) {
        this.scope = scope;
        this.table = table;
        this.listener = listener;
        scope.switchboard().listen(address(table.policy().self().call().toString()), this::accept);
    }

    /** Queues a packet, and says whether there was room. An urgent one goes to the front. */
    public boolean send(Neighbour to, Bytes packet, boolean urgent) {
        if (queued >= MAX_QUEUED || !linkTo(to).enqueue(packet, urgent)) {
            scope.counter("packets dropped: queue full").increment();
            return false;
        }
        return true;
    }

    /** Calls a neighbour, unless the link is up or has failed too recently. */
    public void call(Neighbour neighbour) {
        linkTo(neighbour).callIfDue();
    }

    /** Gives up on a link that is up but useless. */
    public void drop(Neighbour neighbour, String why) {
        linkTo(neighbour).abort(CloseReason.timedOut(why));
    }

    public boolean isUp(Neighbour neighbour) {
        Link link = links.get(neighbour);
        return link != null && link.isUp();
    }

    public boolean isInUse(Neighbour neighbour) {
        Link link = links.get(neighbour);
        return link != null && link.isInUse();
    }

    /** Forgets the links of neighbours that have left the table. */
    public void prune() {
        links.keySet().retainAll(new HashSet<>(table.neighbours()));
    }

    public void sendIfAbandoned(Neighbour to, Bytes packet) {
        linkTo(to).sendIfAbandoned(packet);
    }

    public State save() {
        return State.part().put("links", links.values(), Link::save);
    }

    public void restore(State state) {
        for (State saved : state.getList("links")) {
            TableState.neighbour(table, saved)
                    .ifPresent(neighbour -> linkTo(neighbour).restore(saved));
        }
    }

    Listener listener() {
        return listener;
    }

    void countQueued(int change) {
        queued += change;
    }

    Address addressOf(Neighbour neighbour) {
        Address direct = address(neighbour.id().toString())
                .with(Address.FROM, table.policy().self().call());
        return neighbour.via().isEmpty()
                ? direct
                : direct.with(
                        "via", neighbour.via().stream().map(Callsign::toString).collect(Collectors.joining(",")));
    }

    private static Address address(String target) {
        return Address.of("ax25", target).with("pid", "CF");
    }

    private Link linkTo(Neighbour neighbour) {
        return links.computeIfAbsent(neighbour, unused -> new Link(scope, this, neighbour));
    }

    private ConnectionHandler accept(Connection connection) {
        Address peer = connection.peer();
        List<Callsign> via = peer.option("via").stream()
                .flatMap(calls -> Stream.of(calls.split(",", -1)))
                .flatMap(call -> Callsign.tryParse(call).stream())
                .toList();
        Optional<Neighbour> neighbour = peer.callsign()
                .flatMap(call -> table.admit(new NeighbourId(peer.place().orElse(""), call), via));
        if (neighbour.isEmpty()) {
            scope.badInput("refused NET/ROM from " + peer.target() + ": blocked, or not on a NET/ROM port");
            connection.abort(CloseReason.refused("not a NET/ROM neighbour"));
            return message -> {};
        }
        return linkTo(neighbour.get()).adopt(connection);
    }
}
