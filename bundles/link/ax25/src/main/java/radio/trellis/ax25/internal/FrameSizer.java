package radio.trellis.ax25.internal;

import radio.trellis.api.service.State;

/**
 * Learns how a link loses frames, and so how long its frames and bursts should be. Shorter frames help only if long
 * ones are lost more often than short ones, so the fate of I frames is compared with that of bare polls.
 */
final class FrameSizer {
    static final int FLOOR = 16;

    private static final int SMALLEST_ADAPTED = 32;
    private static final double REMEMBERED_FRAMES = 400;
    private static final double REMEMBERED_POLLS = 60;

    /** How many standard deviations the difference must be before frames first shrink. */
    private static final double CONFIDENCE = 3;

    private double frames;
    private double framesLost;
    private double frameBytes;
    private double polls;
    private double pollsLost;
    private double framesPerBurst = 8;

    /** The loss that each byte of a frame adds; 0 until the length is seen to matter. */
    private double hazardPerByte;

    void burst(int sent, int lost, double meanLength) {
        double keep = Math.exp(-sent / REMEMBERED_FRAMES);
        frames = keep * frames + sent;
        framesLost = keep * framesLost + lost;
        frameBytes = keep * frameBytes + sent * meanLength;
        framesPerBurst += (sent - framesPerBurst) / 8;
        estimate();
    }

    void poll(boolean answered) {
        double keep = 1 - 1 / REMEMBERED_POLLS;
        polls = keep * polls + 1;
        pollsLost = keep * pollsLost + (answered ? 0 : 1);
    }

    /**
     * The length that carries the most.
     *
     * @param header the bytes that each frame adds
     * @param turnaround the time between bursts, in bytes
     */
    int paclen(int most, int header, double turnaround) {
        if (hazardPerByte == 0) {
            return most;
        }
        double overhead = header + turnaround / framesPerBurst;
        double best = Math.sqrt(overhead * overhead / 4 + overhead / hazardPerByte) - overhead / 2;
        return (int) Math.min(most, Math.max(SMALLEST_ADAPTED, best));
    }

    /**
     * The burst that carries the most when everything after a lost frame is sent again.
     *
     * @param turnaround the time between bursts, in frames
     */
    int goBackWindow(int most, double turnaround) {
        double survival = 1 - framesLost / (frames + 8);
        double delivered = 0;
        double best = 0;
        for (int window = 1; window <= most; window++) {
            delivered += Math.pow(survival, window);
            double rate = delivered / (window + turnaround);
            if (rate < best) {
                return window - 1;
            }
            best = rate;
        }
        return most;
    }

    /** Whether enough frames have been sent to trust the channel with a whole window of them. */
    boolean isInformed() {
        return frames >= 8;
    }

    State save() {
        return State.part()
                .put("frames", frames)
                .put("framesLost", framesLost)
                .put("frameBytes", frameBytes)
                .put("polls", polls)
                .put("pollsLost", pollsLost)
                .put("framesPerBurst", framesPerBurst)
                .put("hazardPerByte", hazardPerByte);
    }

    void restore(State saved) {
        frames = saved.getDouble("frames");
        framesLost = saved.getDouble("framesLost");
        frameBytes = saved.getDouble("frameBytes");
        polls = saved.getDouble("polls");
        pollsLost = saved.getDouble("pollsLost");
        framesPerBurst = saved.getDouble("framesPerBurst");
        hazardPerByte = saved.getDouble("hazardPerByte");
    }

    private void estimate() {
        double frameLoss = framesLost / (frames + 1);
        double pollLoss = pollsLost / (polls + 0.5);
        // A poll and its answer are two frames. The spread is what it would be if length made no difference.
        double extraHazard = -Math.log(1 - frameLoss) + Math.log(1 - pollLoss) / 2;
        double survival = 1 - frameLoss;
        double variance = frameLoss / (survival * frames) + (1 / (survival * survival) - 1) / (4 * polls + 0.01);
        double needed = hazardPerByte > 0 ? 1 : CONFIDENCE;
        hazardPerByte = extraHazard > needed * Math.sqrt(variance) ? extraHazard * frames / Math.max(1, frameBytes) : 0;
    }
}
