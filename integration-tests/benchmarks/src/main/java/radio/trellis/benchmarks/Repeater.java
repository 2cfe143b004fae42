package radio.trellis.benchmarks;

import java.io.IOException;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.common.Pid;
import radio.trellis.api.frame.Frame;
import radio.trellis.api.frame.Hop;
import radio.trellis.suite.harness.Equipment;
import radio.trellis.suite.harness.KissSocket;
import radio.trellis.suite.harness.Loopback;
import radio.trellis.suite.harness.TestBed;
import radio.trellis.suite.harness.Unchecked;
import radio.trellis.suite.harness.Wait;

/** An APRS digipeater under test, on a KISS-TCP TNC that does nothing but time it. */
final class Repeater implements Equipment {
    private static final int CALLS = 200;
    private static final List<Hop> PATH = Hop.unused(List.of(Callsign.parse("WIDE2-2")));
    private static final Callsign DESTINATION = Callsign.parse("APRS");
    private static final Bytes POSITION = Bytes.latin1("!4903.50N/07201.75W-report ");

    private final ServerSocket server = Unchecked.get(() -> Loopback.listen(Loopback.freePort()));
    private final Semaphore repeated = new Semaphore(0);
    private final CompletableFuture<KissSocket> host = new CompletableFuture<>();
    private volatile long lastRepeatedAt;
    private int sequence;

    Repeater() {
        Unchecked.inBackground("repeater", this::listen, () -> {});
    }

    /** A node that is an APRS digipeater with a prompt. */
    String trellisConfiguration() {
        return """
                [node]
                call = N0DIG
                [port vhf]
                driver = kiss-tcp
                address = %s
                bitrate = 0
                [aprs]
                ports = vhf
                """.formatted(Loopback.address(server.getLocalPort()));
    }

    /** Starts aprx with its rate limits out of the way, and no connection to APRS-IS. */
    void startAprx(TestBed bed) {
        Path folder = bed.folder("aprx");
        Unchecked.run(() -> Files.writeString(folder.resolve("aprx.conf"), """
                mycall N0DIG
                <logging>
                pidfile aprx.pid
                erlangfile aprx.state
                </logging>
                <interface>
                tcp-device 127.0.0.1 %d KISS
                callsign N0DIG
                tx-ok true
                telem-to-is false
                </interface>
                <digipeater>
                transmitter N0DIG
                ratelimit 9000000 9000000
                srcratelimit 9000000 9000000
                <source>
                source N0DIG
                ratelimit 9000000 9000000
                </source>
                </digipeater>
                """.formatted(server.getLocalPort())));
        bed.debian(folder, "aprx", "-i", "-f", "aprx.conf");
    }

    /** Offers a frame every 10 ms until one is repeated. */
    void awaitFirstRepeat() {
        Stopwatch clock = new Stopwatch();
        do {
            if (clock.nanos() > Wait.PATIENCE.toNanos()) {
                throw new AssertionError("nothing was repeated");
            }
            offer(1);
        } while (!awaitRepeats(1, Duration.ofMillis(10)));
    }

    /** Milliseconds from offering one frame to its return. */
    double turnaround() {
        Bytes wire = reports(1);
        repeated.drainPermits();
        long start = System.nanoTime();
        host().write(wire);
        if (!awaitRepeats(1, Duration.ofSeconds(10))) {
            throw new AssertionError("a frame was not repeated");
        }
        return (lastRepeatedAt - start) / 1e6;
    }

    void offer(int frames) {
        host().write(reports(frames));
    }

    boolean awaitRepeats(int frames, Duration patience) {
        return Unchecked.get(() -> repeated.tryAcquire(frames, patience.toNanos(), TimeUnit.NANOSECONDS));
    }

    /** How many repeats nobody has waited for. Forgets them. */
    int takeRepeats() {
        return repeated.drainPermits();
    }

    @Override
    public void close() {
        Unchecked.run(server::close);
    }

    private KissSocket host() {
        return Unchecked.get(() -> host.get(Wait.PATIENCE.toSeconds(), TimeUnit.SECONDS));
    }

    /** Position reports that all differ, so that no duplicate check stops one. */
    private Bytes reports(int count) {
        List<Bytes> wire = new ArrayList<>();
        for (int i = 0; i < count; i++, sequence++) {
            Callsign source = new Callsign("Q2A" + sequence % CALLS, 0);
            Bytes text = POSITION.concat(Bytes.latin1(Integer.toString(sequence)));
            wire.add(KissSocket.encode(
                    KissSocket.DATA,
                    Frame.ui(DESTINATION, source, PATH, Pid.TEXT, text).encode()));
        }
        return Bytes.join(wire);
    }

    private void listen() throws IOException {
        try (KissSocket socket = new KissSocket(server.accept())) {
            host.complete(socket);
            while (true) {
                Bytes kiss = socket.read();
                long now = System.nanoTime();
                // Channel parameters and the digipeater's own identification do not count.
                if (kiss.at(0) == KissSocket.DATA && kiss.toLatin1().contains(POSITION.toLatin1())) {
                    lastRepeatedAt = now;
                    repeated.release();
                }
            }
        }
    }
}
