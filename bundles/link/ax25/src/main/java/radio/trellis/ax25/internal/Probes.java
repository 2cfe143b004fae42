package radio.trellis.ax25.internal;

import java.io.IOException;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.connection.Address;
import radio.trellis.api.frame.Control;
import radio.trellis.api.frame.FrameType;
import radio.trellis.api.port.Port;
import radio.trellis.api.port.Ports;
import radio.trellis.api.time.Durations;
import radio.trellis.api.time.Timer;

/** The TEST frames that the sysop has sent and that have not come back. */
final class Probes {
    private static final Duration PATIENCE = Duration.ofSeconds(20);

    private record Probe(Bytes data, long sentAt, Timer timer, CompletableFuture<String> result) {}

    private final Links links;
    private final Map<Route.Key, Probe> pending = new HashMap<>();

    Probes(Links links) {
        this.links = links;
    }

    CompletableFuture<String> send(Address address, int length) {
        if (length < 0 || length > Terms.STANDARD_INFORMATION) {
            throw new IllegalArgumentException(
                    "a TEST frame carries from 0 to " + Terms.STANDARD_INFORMATION + " bytes");
        }
        Ports ports = links.scope().ports();
        Port port = Dialling.port(ports, address);
        Route route = Dialling.route(port, port.call(), address);
        if (pending.containsKey(route.key())) {
            throw new IllegalArgumentException("a test of " + route.remote() + " is already under way");
        }
        Bytes data = Bytes.of(IntStream.range(0, length).map(i -> 'A' + i % 26).toArray());
        Bytes frame = route.command(
                Control.unnumbered(FrameType.TEST, true).encode(false).concat(data));
        long travel = 2L
                * (route.relays() + 1)
                * (port.channel().keyUpTime() + port.channel().airtime(frame));
        Duration wait = PATIENCE.plusNanos(port.clearAt() - links.now() + travel);
        Timer timer = links.scope()
                .after(
                        wait,
                        () -> fail(route.key(), route.remote() + " did not answer TEST in " + Durations.format(wait)));
        Probe probe = new Probe(data, links.now(), timer, new CompletableFuture<>());
        pending.put(route.key(), probe);
        links.transmitter(port).notice(frame);
        return probe.result();
    }

    /** Returns whether the response was the answer to a test. */
    boolean answered(Route.Key key, Received frame) {
        FrameType type = frame.type();
        boolean refusal = (type == FrameType.FRMR && frame.rejects(FrameType.TEST))
                || (type == FrameType.DM && links.find(key) == null);
        Probe probe = !frame.command() && (type == FrameType.TEST || refusal) ? pending.remove(key) : null;
        if (probe == null) {
            return false;
        }
        String echo = frame.rest().equals(probe.data())
                ? "echoing all " + probe.data().length() + " bytes"
                : frame.rest().isEmpty() ? "without the data" : "with the data changed";
        probe.timer().cancel();
        probe.result()
                .complete(key.remote() + " answered in "
                        + Durations.format(Duration.ofNanos(links.now() - probe.sentAt())) + ", "
                        + (refusal ? "with " + type + ": it does not do TEST" : echo));
        return true;
    }

    void abandon() {
        List.copyOf(pending.keySet()).forEach(key -> fail(key, "ax25 was restarted during the test"));
    }

    private void fail(Route.Key key, String problem) {
        Optional.ofNullable(pending.remove(key))
                .ifPresent(probe -> probe.result().completeExceptionally(new IOException(problem)));
    }
}
