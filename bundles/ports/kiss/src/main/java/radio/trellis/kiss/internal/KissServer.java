package radio.trellis.kiss.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.connection.Address;
import radio.trellis.api.connection.CloseReason;
import radio.trellis.api.connection.Connection;
import radio.trellis.api.connection.ConnectionHandler;
import radio.trellis.api.port.Packet;
import radio.trellis.api.port.PortListener;
import radio.trellis.api.service.Counter;
import radio.trellis.api.service.Scope;
import radio.trellis.api.service.Service;
import radio.trellis.api.service.State;

/** Lets programs use one port as their KISS TNC. */
public final class KissServer implements Service {
    static final int MAX_CLIENTS = 200;

    private static final int STATE_VERSION = 1;
    private static final String NOT_ALLOWED = "it is not in 'allow'";

    private final Scope scope;
    private final KissServerSettings settings;
    private final List<KissClient> clients = new ArrayList<>();
    private final Counter clientCount;

    public KissServer(Scope scope, KissServerSettings settings) {
        this.scope = scope;
        this.settings = settings;
        this.clientCount = scope.counter("clients");
        for (State saved : scope.inherited(STATE_VERSION)
                .map(state -> state.getList("clients"))
                .orElse(List.of())) {
            Optional<Connection> connection = scope.switchboard().reclaim(saved.getLong("connection"));
            if (connection.isPresent()
                    && !settings.allow().admits(connection.get().peer())) {
                connection.get().handleWith(turnAway(connection.get(), NOT_ALLOWED));
                continue;
            }
            KissClient client = add(connection);
            client.restore(saved);
            connection.ifPresent(reclaimed -> reclaimed.handleWith(client));
        }
        scope.ports().subscribe(new Radio());
        scope.switchboard().listen(Address.tcp(settings.listen()), this::accept);
    }

    @Override
    public State save() {
        return State.version(STATE_VERSION).put("clients", clients, KissClient::save);
    }

    /** A row for each program: port, address, frames from it, frames to it and frames waiting. */
    List<List<Object>> rows() {
        return clients.stream().map(KissClient::row).toList();
    }

    private ConnectionHandler accept(Connection connection) {
        if (!settings.allow().admits(connection.peer())) {
            return turnAway(connection, NOT_ALLOWED);
        }
        return clients.size() < MAX_CLIENTS
                ? add(Optional.of(connection))
                : turnAway(connection, "the server is at its limit of " + MAX_CLIENTS + " clients");
    }

    /** Acts only once this service runs, since it may yet be rolled back. */
    private ConnectionHandler turnAway(Connection connection, String reason) {
        scope.execute(() -> {
            scope.badInput("refused " + connection.peer().target() + ": " + reason);
            connection.abort(CloseReason.refused(reason));
        });
        return message -> {};
    }

    private KissClient add(Optional<Connection> connection) {
        KissClient client = new KissClient(scope, settings, connection, finished -> {
            clients.remove(finished);
            clientCount.set(clients.size());
        });
        clients.add(client);
        clientCount.set(clients.size());
        return client;
    }

    private final class Radio implements PortListener {
        @Override
        public void received(Packet packet) {
            if (isOurs(packet)) {
                deliver(packet, client -> true);
            }
        }

        @Override
        public void transmitted(Packet packet) {
            if (settings.shareTransmitted() && isOurs(packet)) {
                deliver(packet, client -> !client.outbox().claim(packet.bytes()));
            }
        }

        private boolean isOurs(Packet packet) {
            return !clients.isEmpty() && packet.port().name().equals(settings.port());
        }

        private void deliver(Packet packet, Predicate<KissClient> wanted) {
            Bytes data = Kiss.data(settings.channel(), packet.bytes());
            Bytes plain = Kiss.encode(data);
            for (KissClient client : clients) {
                if (wanted.test(client)) {
                    client.deliver(data, plain);
                }
            }
        }
    }
}
