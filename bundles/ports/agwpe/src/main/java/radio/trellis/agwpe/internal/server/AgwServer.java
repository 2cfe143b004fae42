package radio.trellis.agwpe.internal.server;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import radio.trellis.api.connection.Address;
import radio.trellis.api.connection.Connection;
import radio.trellis.api.service.Scope;
import radio.trellis.api.service.Service;
import radio.trellis.api.service.State;
import radio.trellis.api.text.Table;

/** Lets programs share the node's radios, and its AX.25, through the AGWPE API. */
public final class AgwServer implements Service {
    private static final int STATE_VERSION = 1;

    private final Scope scope;
    private final List<Client> clients = new ArrayList<>();
    private final Shared shared;
    private final Monitor monitor;
    private final Lobby lobby;

    public AgwServer(Scope scope, ServerSettings settings) {
        this.scope = scope;
        this.monitor = new Monitor(scope, settings, clients);
        this.shared =
                new Shared(scope, settings.pace(), new Queries(scope, settings.zone(), monitor, clients), clients);
        this.lobby = new Lobby(shared, settings);
        scope.inherited(STATE_VERSION).ifPresent(saved -> {
            monitor.restore(saved.getPart("monitor"));
            lobby.restore(saved.getPart("lobby"));
            saved.getList("clients").forEach(client -> restore(client, saved.getPart("lobby")));
        });
        scope.ports().subscribe(monitor);
        scope.switchboard().listen(Address.tcp(settings.listen()), lobby::accept);
    }

    @Override
    public State save() {
        return State.version(STATE_VERSION)
                .put("monitor", monitor.save())
                .put("lobby", lobby.save())
                .put("clients", clients, Client::save);
    }

    public Table clients() {
        Table table = new Table("Client", "Calls", "Monitoring", "Links");
        clients.forEach(client -> client.describeIn(table));
        return table;
    }

    public Table links() {
        Table table = new Table("Client", "Port", "Own call", "Far call", "State", "Outstanding");
        clients.forEach(client -> client.links().all().forEach(link -> link.describeIn(table, client.address())));
        return table;
    }

    private void restore(State saved, State savedLobby) {
        Optional<Connection> connection = scope.switchboard().reclaim(saved.getLong("connection"));
        Client client = shared.add(new Client(shared, connection));
        client.restore(saved);
        connection.ifPresent(reclaimed -> {
            reclaimed.handleWith(client);
            lobby.objectionTo(reclaimed.peer(), savedLobby)
                    .ifPresent(reason -> scope.execute(() -> client.expel(reason)));
        });
    }
}
