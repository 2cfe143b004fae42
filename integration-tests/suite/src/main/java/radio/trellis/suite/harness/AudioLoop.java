package radio.trellis.suite.harness;

import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;

/** Two Dire Wolves that hear each other, in real time. */
public final class AudioLoop implements Equipment {
    /** A G3RUH modem. */
    public record Modem(int bitrate, int sampleRate, Duration txDelay) {
        public static final Modem FAST = new Modem(9600, 48_000, Duration.ofMillis(100));
        public static final Modem SLOW = new Modem(1200, 12_000, Duration.ofMillis(300));

        /** The keys that describe it in a {@code [port]} section. */
        public String portKeys() {
            return "bitrate = " + bitrate + "\ntxdelay = " + txDelay.toMillis() + "ms\n";
        }
    }

    private static final long TICK = Duration.ofMillis(10).toNanos();

    /** A pipe holds 32,768 samples. Writing to a full one would block. */
    private static final int MAX_BACKLOG = 24_000;

    private static final short[] SILENCE = {};

    private final Modem modem;
    private final DireWolf near;
    private final DireWolf far;
    private final Thread pump;
    private final AtomicLong worstLag = new AtomicLong();
    private volatile Consumer<short[]> fromNear = samples -> {};
    private volatile Consumer<short[]> fromFar = samples -> {};
    private volatile boolean halfDuplex;
    private volatile boolean running = true;

    private AudioLoop(TestBed bed, Modem modem, String settings) {
        this.modem = modem;
        near = new DireWolf(bed, "N0TNC", modem, settings);
        far = new DireWolf(bed, "N0FAR", modem, settings);
        for (DireWolf each : List.of(near, far)) {
            each.program().awaitOutput("Ready to accept KISS TCP client").awaitOutput("Ready to accept AGW client");
            Unchecked.run(() -> each.soundCard().receive(SILENCE, 1));
        }
        Wait.until(
                "Dire Wolf to read its audio",
                () -> near.soundCard().backlog() + far.soundCard().backlog() == 0);
        pump = Unchecked.inBackground("audio loop", this::pump, () -> {});
    }

    /** Starts a loop at 9600 bit/s, on which nothing is lost. */
    public static AudioLoop start(TestBed bed) {
        return start(bed, Modem.FAST, "");
    }

    /** Starts a loop, with more lines for the configuration of both Dire Wolves. */
    public static AudioLoop start(TestBed bed, Modem modem, String settings) {
        return bed.add(new AudioLoop(bed, modem, settings));
    }

    /** By custom, the node's TNC. */
    public DireWolf near() {
        return near;
    }

    /** By custom, the distant station. */
    public DireWolf far() {
        return far;
    }

    /** A whole {@code [port]} section with the near Dire Wolf as its KISS TNC. More keys may follow it. */
    public String portSection(String name) {
        return "[port " + name + "]\ndriver = kiss-tcp\naddress = " + near.kissAddress() + "\n" + modem.portKeys();
    }

    /** From now on, a station hears nothing while it transmits, and each of its frames is spoilt if it says so. */
    public void impair(BooleanSupplier nearLoses, BooleanSupplier farLoses) {
        double samplesPerBit = (double) modem.sampleRate() / modem.bitrate();
        fromNear = new FrameSpoiler(samplesPerBit, nearLoses);
        fromFar = new FrameSpoiler(samplesPerBit, farLoses);
        halfDuplex = true;
    }

    /** The furthest that a modem has been behind real time since the last call, for want of a processor. */
    public Duration takeWorstLag() {
        return Duration.ofMillis(worstLag.getAndSet(0) * 1000 / modem.sampleRate());
    }

    @Override
    public void close() {
        running = false;
        Unchecked.run(pump::join);
    }

    private void pump() throws IOException {
        long start = System.nanoTime();
        long carried = 0;
        while (running) {
            LockSupport.parkNanos(TICK - (System.nanoTime() - start) % TICK);
            long due = (long) ((System.nanoTime() - start) / 1e9 * modem.sampleRate()) - carried;
            int backlog = Math.max(near.soundCard().backlog(), far.soundCard().backlog());
            worstLag.accumulateAndGet(due + backlog, Math::max);
            int length = (int) Math.min(due, MAX_BACKLOG - backlog);
            carry(length);
            carried += length;
        }
    }

    private void carry(int length) throws IOException {
        short[] nearSent = near.soundCard().transmitted(length);
        short[] farSent = far.soundCard().transmitted(length);
        fromNear.accept(nearSent);
        fromFar.accept(farSent);
        // Quirk: without the silence between transmissions, Dire Wolf never sees the channel clear.
        boolean collision = halfDuplex && nearSent.length == length && farSent.length == length;
        far.soundCard().receive(collision ? SILENCE : nearSent, length);
        near.soundCard().receive(collision ? SILENCE : farSent, length);
    }
}
