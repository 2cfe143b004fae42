package radio.trellis.agwpe.internal.server;

import java.time.Duration;
import java.util.List;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.service.Scope;

/** What all the clients of a server have in common. */
final class Shared {
    /** What may wait for one link, and for all, before a client that sends more is no longer read from. */
    static final int LINK_BACKLOG = 1024 * 1024;

    static final int TOTAL_BACKLOG = 8 * LINK_BACKLOG;

    static final int MAX_CLIENTS = 200;
    static final int MAX_CALLS = 4096;

    private final Scope scope;
    private final Duration pace;
    private final Queries queries;
    private final List<Client> clients;
    private int backlog;
    private int calls;

    Shared(Scope scope, Duration pace, Queries queries, List<Client> clients) {
        this.scope = scope;
        this.pace = pace;
        this.queries = queries;
        this.clients = clients;
    }

    Scope scope() {
        return scope;
    }

    Duration pace() {
        return pace;
    }

    Queries queries() {
        return queries;
    }

    boolean isFull() {
        return clients.size() >= MAX_CLIENTS;
    }

    Client add(Client client) {
        clients.add(client);
        scope.counter("clients").set(clients.size());
        return client;
    }

    void remove(Client client) {
        clients.remove(client);
        scope.counter("clients").set(clients.size());
    }

    boolean hasRoomForCall() {
        return calls < MAX_CALLS;
    }

    void addCalls(int count) {
        calls += count;
    }

    void addBacklog(int cost) {
        backlog += cost;
    }

    boolean isTooMuch(int linkBacklog) {
        return linkBacklog > (backlog > TOTAL_BACKLOG ? 0 : LINK_BACKLOG);
    }

    /** The radio port on which one client is calling another within the node. */
    int portOfCall(Callsign from, Callsign to) {
        return scope.ports().all().stream()
                .map(Stations::indexOf)
                .filter(port ->
                        clients.stream().anyMatch(client -> client.links().has(new LinkKey(port, from, to))))
                .findFirst()
                .orElse(0);
    }
}
