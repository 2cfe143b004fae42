package radio.trellis.benchmarks;

import java.time.Duration;
import radio.trellis.suite.harness.AudioLoop;
import radio.trellis.suite.harness.DireWolf;
import radio.trellis.suite.harness.TestBed;

/** The channel of one trial. Its two ends are the sender's (0) and the receiver's (1). */
interface Medium {
    /** Where a node finds the KISS TNC of an end. */
    String kissAddress(int end);

    /** Starts to lose the trial's share of the frames. */
    void impair();

    /** The furthest that it has been behind real time since the last call. */
    Duration takeWorstLag();

    /** Two Dire Wolves, each of which is either a TNC or a station. */
    record Audio(AudioLoop loop, Trial trial) implements Medium {
        Audio(TestBed bed, Trial trial) {
            this(AudioLoop.start(bed, trial.modem(), trial.isFast() ? "FRACK 1" : "FRACK 2"), trial);
        }

        DireWolf direWolf(int end) {
            return end == 0 ? loop.near() : loop.far();
        }

        @Override
        public String kissAddress(int end) {
            return direWolf(end).kissAddress();
        }

        @Override
        public void impair() {
            loop.impair(trial.losses(0), trial.losses(1));
        }

        @Override
        public Duration takeWorstLag() {
            return loop.takeWorstLag();
        }
    }
}
