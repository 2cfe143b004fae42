package radio.trellis.benchmarks;

import java.util.SplittableRandom;
import radio.trellis.api.common.Bytes;
import radio.trellis.suite.harness.AudioLoop;

/** One transfer of random bytes. */
record Trial(Pairing pairing, AudioLoop.Modem modem, int lossPercent, int seed) {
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
        new SplittableRandom(seed).nextBytes(bytes);
        return Bytes.copyOf(bytes);
    }

    @Override
    public String toString() {
        return pairing.label + ", " + modem.bitrate() + " bit/s, " + lossPercent + " % loss, seed " + seed;
    }
}
