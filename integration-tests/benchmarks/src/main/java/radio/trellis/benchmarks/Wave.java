package radio.trellis.benchmarks;

import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Function;
import java.util.stream.IntStream;
import radio.trellis.api.common.Bytes;
import radio.trellis.suite.harness.AgwpeClient;
import radio.trellis.suite.harness.Dialogue;
import radio.trellis.suite.harness.Loopback;
import radio.trellis.suite.harness.NodeProcess;
import radio.trellis.suite.harness.TestBed;

/** Trials made side by side. One node sends and another receives, each with a port for every trial that needs it. */
final class Wave implements AutoCloseable {
    private static final int SENDER = 0;
    private static final int RECEIVER = 1;

    /** Lets the XID exchange finish, so that the transfer starts on a clear channel. */
    private static final Duration SETTLING = Duration.ofSeconds(5);

    /** Between starts, so that the transfers do not all want the processor at the same moments. */
    private static final Duration STAGGER = Duration.ofMillis(170);

    /** A transfer that takes this many times its bare airtime has failed. */
    private static final int SLOWEST = 3;

    private final TestBed bed = new TestBed();
    private final ExecutorService threads = Executors.newCachedThreadPool();
    private final List<SimulatedAir> simulated = new CopyOnWriteArrayList<>();
    private final List<Integer> agwpePorts = List.of(Loopback.freePort(), Loopback.freePort());
    private final List<Trial> trials;
    private final Duration maxLag;

    Wave(List<Trial> trials, Duration maxLag) {
        this.trials = trials;
        this.maxLag = maxLag;
    }

    List<Trial.Outcome> run() {
        threads.execute(this::keepSimulationsInStep);
        List<Medium> media = sideBySide(i -> medium(trials.get(i)));
        for (int end : List.of(SENDER, RECEIVER)) {
            startNode(end, media);
        }
        Stopwatch clock = new Stopwatch();
        return sideBySide(i -> {
            clock.pauseUntil(STAGGER.multipliedBy(i));
            return transfer(i, media.get(i));
        });
    }

    @Override
    public void close() {
        threads.shutdownNow();
        bed.close();
    }

    private void keepSimulationsInStep() {
        while (!threads.isShutdown()) {
            simulated.forEach(SimulatedAir::catchUp);
            Stopwatch.pause(Duration.ofMillis(1));
        }
    }

    private <T> List<T> sideBySide(Function<Integer, T> work) {
        List<CompletableFuture<T>> running = IntStream.range(0, trials.size())
                .mapToObj(i -> CompletableFuture.supplyAsync(() -> work.apply(i), threads))
                .toList();
        return running.stream().map(CompletableFuture::join).toList();
    }

    private Medium medium(Trial trial) {
        if (trial.pairing().usesAudio()) {
            return new Medium.Audio(bed, trial);
        }
        SimulatedAir air = bed.add(new SimulatedAir(trial));
        simulated.add(air);
        return air;
    }

    /** The trials in which the node is at an end, in the order of its ports. */
    private List<Integer> onNode(int end) {
        return IntStream.range(0, trials.size())
                .filter(i -> end == SENDER
                        ? trials.get(i).pairing().trellisSends
                        : trials.get(i).pairing().trellisReceives)
                .boxed()
                .toList();
    }

    private void startNode(int end, List<Medium> media) {
        if (onNode(end).isEmpty()) {
            return;
        }
        StringBuilder configuration = new StringBuilder("""
                [node]
                call = N%dNOD
                [ax25]
                paclen = 256
                adaptive-paclen = no
                window = 63
                max-transmit = 130s
                retries = 15
                [agwpe-server]
                listen = %s
                """.formatted(end, Loopback.address(agwpePorts.get(end))));
        for (int i : onNode(end)) {
            Trial trial = trials.get(i);
            configuration.append("""
                    [port p%d]
                    driver = kiss-tcp
                    address = %s
                    ackmode = %s
                    persistence = 255
                    slot-time = 10ms
                    tx-tail = 10ms
                    """.formatted(i, media.get(i).kissAddress(end), trial.pairing() == Pairing.ACKMODE));
            configuration.append(trial.modem().portKeys());
        }
        NodeProcess node = bed.node(configuration.toString());
        onNode(end).forEach(i -> node.awaitPort("p" + i, "up"));
    }

    private Trial.Outcome transfer(int index, Medium medium) {
        Trial trial = trials.get(index);
        Bytes payload = trial.payload();
        double goodput = 0;
        String failure = "";
        try {
            AgwpeClient receiver = client(RECEIVER, index, medium);
            Dialogue out = client(SENDER, index, medium)
                    .connect(radioPort(SENDER, index), call(SENDER, index), call(RECEIVER, index));
            Dialogue in = receiver.accept();
            Stopwatch.pause(SETTLING);
            medium.takeWorstLag();
            medium.impair();
            Stopwatch clock = new Stopwatch();
            // The server holds the sender back, perhaps for ever if the link fails.
            threads.execute(() -> out.send(payload));
            Bytes arrived = in.read(payload.length(), trial.bareAirtime().multipliedBy(SLOWEST));
            goodput = trial.goodput(Duration.ofNanos(clock.nanos()));
            failure = arrived.equals(payload) ? "" : "the data was changed";
        } catch (AssertionError | RuntimeException e) {
            failure = e.toString().substring(0, Math.min(100, e.toString().length()));
        }
        long lag = medium.takeWorstLag().toMillis();
        Trial.Kind kind = failure.isEmpty() ? Trial.Kind.MEASURED : Trial.Kind.FAILED;
        kind = lag > maxLag.toMillis() ? Trial.Kind.STARVED : kind;
        System.err.println(Results.format(
                "%s: %s, worst lag %d ms %s",
                trial, kind == Trial.Kind.MEASURED ? Results.format("%.1f %%", goodput) : kind, lag, failure));
        return new Trial.Outcome(trial, kind, goodput);
    }

    private AgwpeClient client(int end, int index, Medium medium) {
        return onNode(end).contains(index)
                ? bed.agwpe(agwpePorts.get(end)).register(radioPort(end, index), call(end, index))
                : ((Medium.Audio) medium).direWolf(end).client(call(end, index));
    }

    /** Dire Wolf has only port 0. */
    private int radioPort(int end, int index) {
        return Math.max(0, onNode(end).indexOf(index));
    }

    private static String call(int end, int index) {
        return Results.format("Q%dA%03d", end, index);
    }
}
