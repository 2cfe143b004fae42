package radio.trellis.agwpe.internal.server;

import java.time.Duration;
import java.util.HashSet;
import java.util.Set;
import radio.trellis.agwpe.internal.wire.AgwFrame;
import radio.trellis.api.connection.Connection;
import radio.trellis.api.connection.Message;
import radio.trellis.api.service.Scope;
import radio.trellis.api.time.Timer;

/**
 * Stops reading from a client while any of its links is too far behind.
 *
 * <p>A socket that is not read does not show its end, and a program that died would keep its callsigns and its links
 * for as long as its data lasts. Writing to the socket does show it, so the client is told the server's version every
 * second meanwhile: the one answer that cannot mislead it.
 */
final class HoldOff {
    static final Duration PROBE_INTERVAL = Duration.ofSeconds(1);

    private static final Message PROBE =
            Message.stream(AgwFrame.of(0, 'R', Queries.VERSION).encode());

    private final Connection connection;
    private final Set<Link> behind = new HashSet<>();
    private final Timer probe;

    HoldOff(Scope scope, Connection connection) {
        this.connection = connection;
        this.probe = scope.timer(this::probe);
    }

    void set(Link link, boolean isBehind) {
        if (isBehind ? behind.add(link) : behind.remove(link)) {
            apply();
        }
    }

    private void probe() {
        if (connection.isWritable()) {
            connection.send(PROBE);
        }
        apply();
    }

    /** Of a program that has gone, little is left to read. */
    private void apply() {
        if (behind.isEmpty() || !connection.isOpen()) {
            probe.cancel();
            connection.resume();
        } else {
            connection.pause();
            if (!probe.isRunning()) {
                probe.start(PROBE_INTERVAL);
            }
        }
    }
}
