package radio.trellis.benchmarks;

import java.time.Duration;
import java.util.SplittableRandom;
import java.util.function.BooleanSupplier;
import java.util.random.RandomGenerator;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.port.Channel;
import radio.trellis.suite.harness.AudioLoop;

/** One transfer of random bytes. */
record Trial(Pairing pairing, AudioLoop.Modem modem, int lossPercent, int seed) {
    private static final int INFORMATION = 256;

    /** Two addresses, a control field at modulo 128, and the PID. */
    private static final int HEADER = 17;

    /** How it ended. Only a measured transfer has a goodput, in percent of the bit rate. */
    record Outcome(Trial trial, Kind kind, double goodput) {}

    enum Kind {
        MEASURED,
        STARVED,
        FAILED
    }

    boolean isFast() {
        return modem.equals(AudioLoop.Modem.FAST);
    }

    Bytes payload() {
        byte[] bytes = new byte[isFast() ? 32 * 1024 : 16 * 1024];
        new SplittableRandom(-seed).nextBytes(bytes);
        return Bytes.copyOf(bytes);
    }

    /** Says of each frame that an end sends whether it is lost. Every pairing meets the same losses. */
    BooleanSupplier losses(int end) {
        RandomGenerator random = new SplittableRandom(2L * seed + end);
        return () -> random.nextInt(100) < lossPercent;
    }

    /** The goodput of a sender that never pauses, and knows at once which frames were lost. */
    double ideal() {
        Channel channel = Channel.halfDuplex(modem.bitrate(), modem.txDelay());
        int frames = payload().length() / INFORMATION;
        BooleanSupplier lost = losses(0);
        int sent = 0;
        for (int arrived = 0; arrived < frames; sent++) {
            arrived += lost.getAsBoolean() ? 0 : 1;
        }
        return goodput(Duration.ofNanos(channel.keyUpTime() + sent * channel.airtime(HEADER + INFORMATION)));
    }

    /** How long the payload alone takes at the bit rate. */
    Duration bareAirtime() {
        return Duration.ofSeconds((long) payload().length() * Byte.SIZE).dividedBy(modem.bitrate());
    }

    /** In percent of the bit rate. */
    double goodput(Duration taken) {
        return 100.0 * bareAirtime().toNanos() / taken.toNanos();
    }

    @Override
    public String toString() {
        return pairing.label + ", " + modem.bitrate() + " bit/s, " + lossPercent + " % loss, seed " + seed;
    }
}
