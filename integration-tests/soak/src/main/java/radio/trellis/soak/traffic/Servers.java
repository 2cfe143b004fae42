package radio.trellis.soak.traffic;

import java.time.Duration;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import radio.trellis.api.connection.Address;
import radio.trellis.api.connection.Connection;
import radio.trellis.api.connection.ConnectionHandler;
import radio.trellis.api.service.Scope;
import radio.trellis.api.service.Service;

/** What the nodes call on the internet: an echo, and APRS-IS. */
public final class Servers implements Service {
    private static final Duration KEEPALIVE = Duration.ofSeconds(20);

    private final Scope scope;
    private final Queue<String> gated = new ConcurrentLinkedQueue<>();

    public Servers(Scope scope, Address echo, Address aprsIs) {
        this.scope = scope;
        scope.switchboard().listen(echo, caller -> caller::send);
        scope.switchboard().listen(aprsIs, this::serveIgate);
    }

    /** The packets that APRS-IS has been given. */
    Queue<String> gated() {
        return gated;
    }

    private ConnectionHandler serveIgate(Connection igate) {
        StringBuilder unread = new StringBuilder();
        keepAlive(igate);
        return message -> {
            unread.append(message.bytes().toLatin1());
            for (int end = unread.indexOf("\r\n"); end >= 0; end = unread.indexOf("\r\n")) {
                String line = unread.substring(0, end);
                unread.delete(0, end + 2);
                if (line.startsWith("user ")) {
                    igate.send("# logresp N0NOD verified, server SOAK\r\n");
                } else if (line.startsWith("Q7APR")) {
                    gated.add(line);
                }
            }
        };
    }

    private void keepAlive(Connection igate) {
        igate.send("# soak\r\n");
        scope.after(KEEPALIVE, () -> {
            if (igate.isOpen()) {
                keepAlive(igate);
            }
        });
    }
}
