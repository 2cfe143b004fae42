package radio.trellis.ax25.internal;

import java.util.ArrayDeque;
import java.util.Deque;

/**
 * The airtime that may still be in a half-duplex TNC, which would send it all in one transmission.
 *
 * <p>The bit rate says when frames should have left, but a carrier that yields no frame holds them back unseen. So
 * they count until an answer shows that they have gone, or for as long as such a carrier is likely to last.
 */
final class TncBacklog {
    /** Frames that are forgotten at about the same time share an entry, which bounds the entries. */
    private static final int STEPS = 16;

    private record Entry(long total, long forgetAt) {}

    private final Deque<Entry> entries = new ArrayDeque<>();
    private final long longestHold;

    /** All the airtime ever handed over, and how much of that has gone. */
    private long total;

    private long gone;

    /** The time spent receiving, in which nothing can have left. Entries are dated by a clock that leaves it out. */
    private long received;

    private long heardAt;

    TncBacklog(long longestHold) {
        this.longestHold = longestHold;
    }

    void add(long airtime, long dueToLeaveAt) {
        total += airtime;
        long step = longestHold / STEPS;
        long forgetAt = (dueToLeaveAt - received + longestHold) / step * step + step;
        while (!entries.isEmpty() && entries.getLast().forgetAt() >= forgetAt) {
            entries.removeLast();
        }
        entries.add(new Entry(total, forgetAt));
    }

    void heard(long airtime, long now) {
        received += Math.min(airtime, now - heardAt);
        heardAt = now;
    }

    /** Stands for all that has been handed over so far. */
    long mark() {
        return total;
    }

    void goneUpTo(long mark) {
        gone = Math.max(gone, mark);
    }

    long airtime(long now) {
        while (!entries.isEmpty() && shrinksAt() <= now) {
            goneUpTo(entries.remove().total());
        }
        return total - gone;
    }

    /** When some is next forgotten. Ask only while there is some. */
    long shrinksAt() {
        return entries.element().forgetAt() + received;
    }
}
