package radio.trellis.ax25.internal;

import radio.trellis.api.port.Channel;

/** Chooses a link's frame length and window, within what the sysop and the far station allow. */
final class Pacing {
    static final int SHORTEST_FRAME = 16;

    /** An unknown channel is tried with few frames, if they may have to be shorter or all be sent again. */
    private static final int FIRST_WINDOW = 4;

    /** Control, PID, FCS and flag. */
    private static final int FRAME_OVERHEAD = 6;

    /** At worst, one bit is stuffed after every five. */
    private static final double WORST_STUFFING = 1.2;

    private final Link link;
    private final Losses losses = new Losses();

    Pacing(Link link) {
        this.link = link;
    }

    Losses losses() {
        return losses;
    }

    int paclen() {
        int agreed = link.terms().paclen(link.settings());
        int most = link.terms().extended() ? agreed : link.route().leavingRoomForPath(agreed);
        Channel channel = link.channel();
        if (channel.isWire()) {
            return most;
        }
        int header = link.route().headerLength() + FRAME_OVERHEAD;
        double bytesPerNano = channel.bitrate() / 8e9;
        double transmission = link.transmitter().occupancy().leastRoom() * bytesPerNano;
        most = (int) Math.min(most, Math.max(SHORTEST_FRAME, transmission / WORST_STUFFING - 2 * header));
        return link.settings().adaptivePaclen() ? losses.bestPaclen(most, header, turnaround() * bytesPerNano) : most;
    }

    int window() {
        int most = Math.min(link.settings().window(), link.terms().window());
        Channel channel = link.channel();
        if (channel.isWire()) {
            return most;
        }
        boolean goesBack = link.terms().recovery() == Recovery.REJ;
        boolean cautious = !losses.isInformed() && (goesBack || link.settings().adaptivePaclen());
        most = cautious ? Math.min(most, FIRST_WINDOW) : most;
        return goesBack
                ? losses.bestGoBackWindow(
                        most,
                        (turnaround() + pollFailure() / (1 - pollFailure()) * timeout())
                                / channel.airtime(link.route().headerLength() + paclen()))
                : most;
    }

    /** Whether a second poll, which costs two short frames, is likely to save more than that in time-outs. */
    boolean favoursTwoPolls() {

        long cost = 2 * link.channel().airtime(link.route().headerLength() + FRAME_OVERHEAD);
        return link.terms().extended()
                && !link.channel().fullDuplex()
                && pollFailure() * (1 - pollFailure()) * timeout() > cost;
    }

    /** The chance that a poll or its answer is lost. */
    private double pollFailure() {
        return losses.favoursBarePolls() ? losses.pollRate() : 1 - Math.pow(1 - losses.rate(), 2);
    }

    /** What that costs. */
    private double timeout() {
        return turnaround() + link.enquiry().roundTrip().allowance(0);
    }

    private double turnaround() {
        return (double) link.channel().keyUpTime() + link.enquiry().usualWait();
    }
}
