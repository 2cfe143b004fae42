package radio.trellis.ax25.internal;

import radio.trellis.api.service.State;

/**
 * Learns how a link loses frames, and so how long its frames and bursts should be. Shorter frames help only if long
 * ones are lost more often than short ones, so the fate of I frames is compared with that of bare polls.
 */
final class Losses {

    private static final int SMALLEST_ADAPTED = 32;
    private static final double REMEMBERED_FRAMES = 400;
    private static final double REMEMBERED_POLLS = 60;

    private static final double EVIDENCE_TO_SHRINK = 4;
    private static final double EVIDENCE_TO_STAY = 0.5;
    private static final double HEAVY_LOSS = 0.35;
    private static final double TELLING_POLLS = 8;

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
    int bestPaclen(int most, int header, double turnaround) {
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
    int bestGoBackWindow(int most, double turnaround) {
        double survival = 1 - rate();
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

    /** The share of I frames that is lost. */
    double rate() {
        return framesLost / (frames + 2);
    }

    /** The share of bare polls that get no answer. */
    double pollRate() {
        return pollsLost / (polls + 1);
    }

    /** Whether I frames are, or may be, so much more often lost than short ones that no poll should ride on them. */
    boolean favoursBarePolls() {
        return hazardPerByte > 0 || rate() > HEAVY_LOSS;
    }

    /** Whether the length of frames is settled enough to commit a whole window to it. */
    boolean isInformed() {
        return frames >= 2 && (rate() <= HEAVY_LOSS || hazardPerByte > 0 || polls >= TELLING_POLLS);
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
        double pollSurvival = (polls - pollsLost + 0.5) / (polls + 0.5);
        // A poll and its answer are two frames.
        double extraHazard = Math.log(pollSurvival) / 2 - Math.log(1 - frameLoss);
        boolean matters = extraHazard > 0
                && evidence(frameLoss, pollSurvival) > (hazardPerByte > 0 ? EVIDENCE_TO_STAY : EVIDENCE_TO_SHRINK);
        hazardPerByte = matters ? extraHazard * frames / Math.max(1, frameBytes) : 0;
    }

    /** The log of how much likelier the record of polls is if length matters than if it does not. */
    private double evidence(double frameLoss, double pollSurvival) {
        double kindSurvival = 1 - frameLoss + Math.sqrt(frameLoss * (1 - frameLoss) / frames);
        double expected = kindSurvival * kindSurvival;
        if (pollSurvival <= expected) {
            return 0;
        }
        double lost = pollsLost > 0 ? pollsLost * Math.log((1 - pollSurvival) / (1 - expected)) : 0;
        return (polls - pollsLost) * Math.log(pollSurvival / expected) + lost;
    }
}
