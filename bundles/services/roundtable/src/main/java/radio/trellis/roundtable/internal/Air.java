package radio.trellis.roundtable.internal;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.common.Pid;
import radio.trellis.api.connection.Address;
import radio.trellis.api.frame.Frame;
import radio.trellis.api.frame.Hop;
import radio.trellis.api.port.Port;
import radio.trellis.api.service.Scope;

/** Sends UI frames from others, with the server as a digipeater that has been used. */
final class Air {
    static final Callsign EVERYBODY = Callsign.parse("QST");

    /** More is taken from users only while less than this waits to be sent. */
    private static final long BACKLOG = Duration.ofSeconds(10).toNanos();

    private static final int BACKLOG_FRAMES = 64;

    private final Scope scope;
    private final Settings settings;

    Air(Scope scope, Settings settings) {
        this.scope = scope;
        this.settings = settings;
    }

    List<Port> ports() {
        return scope.ports().all().stream()
                .filter(port -> settings.ports().isEmpty() || settings.ports().contains(port.name()))
                .toList();
    }

    /** Whether a station is connected directly on one of the ports, and so hears the frames. */
    boolean reaches(Address peer) {
        return peer.scheme().equals("ax25")
                && peer.option("via").isEmpty()
                && ports().stream().anyMatch(port -> peer.place().equals(Optional.of(port.name())));
    }

    boolean isBusy() {
        return ports().stream().anyMatch(this::isBusy);
    }

    boolean isBusy(Port port) {
        return port.clearAt() - scope.now() > BACKLOG || port.queued() > BACKLOG_FRAMES;
    }

    /** Returns whether any port took it. */
    boolean send(Callsign source, Callsign destination, Bytes text) {
        boolean taken = false;
        for (Port port : ports()) {
            taken |= send(port, source, destination, text);
        }
        return taken;
    }

    boolean send(Port port, Callsign source, Callsign destination, Bytes text) {
        return port.transmit(Frame.ui(destination, source, List.of(new Hop(settings.call(), true)), Pid.TEXT, text));
    }
}
