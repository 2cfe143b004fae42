package radio.trellis.core.internal.port;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Optional;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.frame.Frame;
import radio.trellis.api.port.Channel;
import radio.trellis.api.port.Transmission;
import radio.trellis.core.internal.loop.Agenda;

/**
 * A port's outgoing frames: those waiting for the driver, and those in the TNC with the time by which each should have
 * left the air. A plain TNC says nothing back, so that time is worked out from the bit rate. Guarded by the node's lock.
 */
final class TransmitQueue {
    static final int MAX_FRAMES = 4096;
    static final int MAX_BYTES = 1 << 20;
    static final Duration MAX_AIRTIME = Duration.ofMinutes(5);

    /** How far past its airtime a frame can be kept by a busy channel, or by a TNC that does not confirm it. */
    static final Duration MAX_DEFERRAL = Duration.ofSeconds(30);

    private static final Duration MAX_PRESUMED = Duration.ofSeconds(3);
    private static final int TICKET_MASK = 0xFFFF;

    /** A frame in the queue. */
    static final class Entry {
        final Bytes bytes;
        final Optional<Frame> frame;
        final long airtime;
        final Transmission.@Nullable Listener listener;
        int ticket;
        private boolean inTnc;
        private long end;
        private long latestEnd;

        Entry(Bytes bytes, Optional<Frame> frame, long airtime, Transmission.@Nullable Listener listener) {
            this.bytes = bytes;
            this.frame = frame;
            this.airtime = airtime;
            this.listener = listener;
        }
    }

    private final Deque<Entry> waiting = new ArrayDeque<>();
    private final Deque<Entry> inTnc = new ArrayDeque<>();
    private final BiConsumer<Entry, Boolean> onFinished;
    private long waitingAirtime;
    private int waitingBytes;
    private int tncBytes;
    private int lastTicket;

    /** The run of frames last taken as sent by their airtime alone, and when it ends. */
    private long presumedAirtime;

    private long presumedEnd = Long.MIN_VALUE;

    TransmitQueue(BiConsumer<Entry, Boolean> onFinished) {
        this.onFinished = onFinished;
    }

    int size() {
        return waiting.size() + inTnc.size();
    }

    boolean hasWaiting() {
        return !waiting.isEmpty();
    }

    long clearAt(long now, Channel channel) {
        long tncClear = inTnc.isEmpty() ? now : Math.max(now, inTnc.getLast().end);
        return waiting.isEmpty() ? tncClear : nextStart(now, channel) + waitingAirtime;
    }

    /** False if the queue is full. */
    boolean add(Entry entry, long now, Channel channel) {
        if (size() == MAX_FRAMES
                || waitingBytes + tncBytes > MAX_BYTES
                || clearAt(now, channel) - now > MAX_AIRTIME.toNanos()) {
            return false;
        }
        waiting.add(entry);
        waitingAirtime += entry.airtime;
        waitingBytes += entry.bytes.length();
        return true;
    }

    /** The next frame for the driver, if there is one and the TNC has room for it. */
    @Nullable
    Entry handOver(long now, Channel channel, int tncBuffer) {
        Entry entry = waiting.peek();
        if (entry == null || (!inTnc.isEmpty() && entry.bytes.length() > tncBuffer - tncBytes)) {
            return null;
        }
        takeWaiting();
        lastTicket = (lastTicket + 1) & TICKET_MASK;
        entry.ticket = lastTicket;
        entry.end = nextStart(now, channel) + entry.airtime;
        entry.latestEnd = entry.end + MAX_DEFERRAL.toNanos();
        entry.inTnc = true;
        inTnc.add(entry);
        tncBytes += entry.bytes.length();
        return entry;
    }

    /** A frame was just received on a half-duplex channel, so the TNC has not been sending, and has yet to key up. */
    void channelWasBusy(long now, long frameAirtime, Channel channel) {
        // Short frames are taken as sent while a long one, not yet decoded, is keeping them in the TNC.
        boolean heldBack = presumedEnd > now - frameAirtime;
        presumedAirtime = heldBack ? Math.min(presumedAirtime, MAX_PRESUMED.toNanos()) : 0;
        presumedEnd = heldBack ? now + channel.keyUpTime() + presumedAirtime : Long.MIN_VALUE;
        replan(now + channel.keyUpTime() + presumedAirtime);
    }

    /** When {@link #expire} next has something to do. */
    long nextDeadline(boolean tncConfirms) {
        if (inTnc.isEmpty()) {
            return Agenda.NEVER;
        }
        return tncConfirms ? inTnc.getFirst().latestEnd : inTnc.getFirst().end;
    }

    /** Takes the frames whose time has passed as sent, and returns whether there were any. */
    boolean expire(long now, boolean tncConfirms) {
        int before = inTnc.size();
        while (nextDeadline(tncConfirms) <= now) {
            Entry entry = takeFromTnc();
            presumedAirtime = entry.airtime + (presumedEnd >= entry.end - entry.airtime ? presumedAirtime : 0);
            presumedEnd = entry.end;
            onFinished.accept(entry, true);
        }
        return inTnc.size() < before;
    }

    Optional<Entry> findInTnc(int ticket) {
        return inTnc.stream().filter(entry -> entry.ticket == ticket).findFirst();
    }

    /** A frame is known to have left the air by now, and so have those before it. */
    void confirm(Entry entry, long now) {
        if (!entry.inTnc) {
            return;
        }
        while (entry.inTnc) {
            onFinished.accept(takeFromTnc(), true);
        }
        presumedEnd = Long.MIN_VALUE;
        replan(now);
    }

    void dropAll() {
        while (!inTnc.isEmpty()) {
            onFinished.accept(takeFromTnc(), false);
        }
        while (!waiting.isEmpty()) {
            onFinished.accept(takeWaiting(), false);
        }
    }

    private long nextStart(long now, Channel channel) {
        return inTnc.isEmpty() ? Math.max(presumedEnd, now + channel.keyUpTime()) : Math.max(now, inTnc.getLast().end);
    }

    private void replan(long start) {
        long end = start;
        for (Entry entry : inTnc) {
            end = Math.min(end + entry.airtime, entry.latestEnd);
            entry.end = end;
        }
    }

    private Entry takeWaiting() {
        Entry entry = waiting.remove();
        waitingAirtime -= entry.airtime;
        waitingBytes -= entry.bytes.length();
        return entry;
    }

    private Entry takeFromTnc() {
        Entry entry = inTnc.remove();
        entry.inTnc = false;
        tncBytes -= entry.bytes.length();
        return entry;
    }
}
