package radio.trellis.benchmarks;

import java.io.IOException;
import java.net.ServerSocket;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Queue;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.port.Channel;
import radio.trellis.suite.harness.Equipment;
import radio.trellis.suite.harness.KissSocket;
import radio.trellis.suite.harness.Loopback;
import radio.trellis.suite.harness.Unchecked;
import radio.trellis.testkit.RadioChannel;
import radio.trellis.testkit.ScriptedStation;
import radio.trellis.testkit.Simulation;

/** The simulator's radio channel, kept in step with real time, with a KISS-TCP TNC on each of its two radios. */
final class SimulatedAir implements Medium, Equipment {
    private static final int ACKMODE_HEADER = 3;

    private final Stopwatch clock = new Stopwatch();
    private final Trial trial;
    private final Simulation world;
    private final RadioChannel channel;
    private final List<Tnc> tncs;
    private final long origin;
    private long worstLag;

    /** Somebody must call {@link #catchUp} every millisecond or so. */
    SimulatedAir(Trial trial) {
        this.trial = trial;
        world = new Simulation(trial.seed());
        origin = world.now();
        channel = world.channel(
                Channel.halfDuplex(trial.modem().bitrate(), trial.modem().txDelay()));
        tncs = List.of(new Tnc(), new Tnc());
        channel.observe(sent -> tncs.forEach(tnc -> tnc.leftAir(sent)));
    }

    synchronized void catchUp() {
        long behind = origin + clock.nanos() - world.now();
        worstLag = Math.max(worstLag, behind);
        world.runFor(Duration.ofNanos(behind));
        tncs.forEach(Tnc::deliver);
    }

    @Override
    public String kissAddress(int end) {
        return Loopback.address(tncs.get(end).server.getLocalPort());
    }

    @Override
    public synchronized void impair() {
        List<BooleanSupplier> losses = List.of(trial.losses(0), trial.losses(1));
        channel.drop(sent -> losses.get(tncs.get(0).isSenderOf(sent) ? 0 : 1).getAsBoolean());
    }

    @Override
    public synchronized Duration takeWorstLag() {
        Duration lag = Duration.ofNanos(worstLag);
        worstLag = 0;
        return lag;
    }

    @Override
    public void close() {
        tncs.forEach(tnc -> Unchecked.run(tnc.server::close));
    }

    private final class Tnc {
        final ServerSocket server = Unchecked.get(() -> Loopback.listen(Loopback.freePort()));

        private final ScriptedStation station = channel.station();

        /** For each frame in the radio, what to tell the host when it has gone: nothing, unless it was ACKMODE. */
        private final Queue<Bytes> confirmations = new ArrayDeque<>();

        private Consumer<Bytes> toHost = wire -> {};

        Tnc() {
            Unchecked.inBackground("simulated tnc", this::serve, () -> {});
        }

        boolean isSenderOf(RadioChannel.Sent sent) {
            return sent.sender().equals(station.radio());
        }

        void leftAir(RadioChannel.Sent sent) {
            if (isSenderOf(sent)) {
                toHost.accept(confirmations.remove());
            }
        }

        void deliver() {
            station.listenFor(Duration.ZERO)
                    .forEach(frame -> toHost.accept(KissSocket.encode(KissSocket.DATA, frame.encode())));
        }

        private void serve() throws IOException {
            try (KissSocket host = new KissSocket(server.accept())) {
                synchronized (SimulatedAir.this) {
                    toHost = host::write;
                }
                while (true) {
                    fromHost(host.read());
                }
            }
        }

        private void fromHost(Bytes kiss) {
            synchronized (SimulatedAir.this) {
                catchUp();
                if (kiss.at(0) == KissSocket.DATA) {
                    confirmations.add(Bytes.EMPTY);
                    station.send(kiss.slice(1));
                } else if (kiss.at(0) == KissSocket.ACKMODE) {
                    confirmations.add(KissSocket.encode(KissSocket.ACKMODE, kiss.slice(1, ACKMODE_HEADER)));
                    station.send(kiss.slice(ACKMODE_HEADER));
                }
            }
        }
    }
}
