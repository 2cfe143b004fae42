package radio.trellis.agwpe.internal.server;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import radio.trellis.agwpe.internal.wire.AgwFrame;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.common.MalformedException;
import radio.trellis.api.connection.Address;
import radio.trellis.api.connection.CloseReason;
import radio.trellis.api.connection.Connection;
import radio.trellis.api.connection.ConnectionHandler;
import radio.trellis.api.connection.Message;
import radio.trellis.api.port.Port;
import radio.trellis.api.service.Scope;
import radio.trellis.api.service.State;

/** One client's connected-mode links, and its requests about them. */
final class Links {
    private final Shared shared;
    private final Scope scope;
    private final Client client;
    private final Map<LinkKey, Link> links = new LinkedHashMap<>();

    Links(Shared shared, Client client) {
        this.shared = shared;
        this.scope = shared.scope();
        this.client = client;
    }

    List<Link> all() {
        return List.copyOf(links.values());
    }

    boolean isEmpty() {
        return links.isEmpty();
    }

    boolean has(LinkKey key) {
        return links.containsKey(key);
    }

    void connect(AgwFrame request) throws MalformedException {
        Link link;
        Address address;
        try {
            address = addressOf(request);
            link = new Link(shared, client, request.port(), request.from(), request.to(), false);
        } catch (MalformedException e) {
            // The program is waiting to hear how its call went.
            client.send(Link.event(request.port(), 'd', request.to(), request.from(), Link.DISCONNECTED));
            throw e;
        }
        Link existing = links.get(link.key());
        if (existing == null) {
            dial(link, address);
        } else if (!existing.redialWhenClosed(address)) {
            throw new MalformedException(
                    link.key().own() + " already has a link to " + link.key().far());
        }
    }

    ConnectionHandler answer(String own, Connection connection) {
        Optional<Callsign> far = connection.peer().callsign();
        if (far.isEmpty()) {
            connection.abort(CloseReason.refused("an AGWPE program takes calls only from a callsign"));
            return message -> {};
        }
        int port = connection
                .local()
                .place()
                .flatMap(scope.ports()::find)
                .map(Stations::indexOf)
                .orElseGet(() -> shared.portOfCall(far.get(), Callsign.parse(own)));
        Link link = new Link(shared, client, port, own, far.get().toString(), true);
        // The station has started afresh, and the client must hear the end of the old link first.
        Link stale = links.put(link.key(), link);
        if (stale != null) {
            stale.supersede();
        }
        link.attach(connection);
        return link;
    }

    void send(AgwFrame request) throws MalformedException {
        Link link = find(request).orElseThrow(() -> new MalformedException("there is no such link"));
        if (!request.data().isEmpty()) {
            link.send(new Message(request.pidOrText(), request.data()));
        }
    }

    void disconnect(AgwFrame request) {
        // With no link the client was told already, or is about to be; a second telling could end its next call.
        find(request).ifPresent(Link::hangUp);
    }

    int outstanding(AgwFrame request) {
        return find(request).map(Link::answerOutstanding).orElse(0);
    }

    void restore(State saved) {
        Link link = Link.restore(shared, client, saved);
        links.put(link.key(), link);
    }

    /** A link has closed. If the client has called the station again meanwhile, that call now goes out. */
    void ended(Link link, Optional<Address> again) {
        if (links.remove(link.key(), link)) {
            again.ifPresent(address -> dial(link.successor(), address));
        }
        client.leaveIfDone();
    }

    private void dial(Link link, Address address) {
        links.put(link.key(), link);
        link.attach(scope.switchboard().dial(address, link));
    }

    /** Quirk: the API's description and the servers disagree on which callsign comes first, so either will do. */
    private Optional<Link> find(AgwFrame request) {
        return LinkKey.of(request).map(key -> links.containsKey(key) ? links.get(key) : links.get(key.reversed()));
    }

    private Address addressOf(AgwFrame request) throws MalformedException {
        Port port = Stations.port(scope, request.port());
        Callsign own = Stations.call(request.from());
        Callsign far = Stations.call(request.to());
        List<Callsign> via = request.kind() == 'v' ? Stations.path(request.data()) : List.of();
        Address onAir = Address.of(Stations.AX25, port.name() + "/" + far);
        Address address = via.isEmpty()
                // A radio does not hear itself, so the node's own stations are reached without it.
                ? Stream.of(Calls.withinServer(far), Address.call(far))
                        .filter(scope.switchboard()::isListening)
                        .findFirst()
                        .orElse(onAir)
                : onAir.with("via", via.stream().map(Callsign::toString).collect(Collectors.joining(",")));
        return address.with(Address.FROM, own);
    }
}
