package radio.trellis.ax25.internal;

import java.time.Duration;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.frame.Frame;
import radio.trellis.api.port.Channel;
import radio.trellis.api.port.Port;
import radio.trellis.api.port.Transmission;
import radio.trellis.api.service.Scope;
import radio.trellis.api.service.State;
import radio.trellis.api.time.Timer;

/**
 * Shares one port among its links. Frames are made only when it is their turn, so they carry the latest state.
 *
 * <p>Replies go first. Then, on a half-duplex channel, one link sends a burst and the port stays quiet for the answer.
 * Links with little to say go before bulk transfers, and no transmission is longer than {@code max-transmit}.
 */
final class Transmitter {

    /** Lets an application that writes in pieces fill a burst. */
    private static final long GATHER = Duration.ofMillis(15).toNanos();

    private static final long LEAST_DEFERRAL = Duration.ofSeconds(30).toNanos();
    private static final long NEVER = Long.MAX_VALUE;
    private static final int PORT_BACKLOG = 256;
    static final int MAX_NOTICES = 10_000;

    private final Scope scope;
    private final Port port;
    private final long maxTransmit;
    private final Timer alarm;
    private final Contention contention;
    private final Occupancy occupancy;

    private final Set<Bytes> notices = new LinkedHashSet<>();
    private final Set<Link> replying = new LinkedHashSet<>();
    private final Set<Link> brief = new LinkedHashSet<>();
    private final Set<Link> bulk = new LinkedHashSet<>();
    private final Set<Enquiry> awaitingGap = new LinkedHashSet<>();

    private boolean scheduled;
    private @Nullable Enquiry awaited;
    private long reservedUntil;
    private long retryAt;
    private long turnsFrom;

    private long briefSince;
    private long briefWaitingSince;

    Transmitter(Scope scope, Port port, LinkSettings settings) {
        this.scope = scope;
        this.port = port;
        this.maxTransmit = settings.maxTransmit().toNanos();
        this.occupancy = new Occupancy(scope, port, maxTransmit);

        this.alarm = scope.timer(this::pump);
        this.contention = new Contention(port, scope.random(), maxTransmit);
    }

    Port port() {
        return port;
    }

    Channel channel() {
        return port.channel();
    }

    long clearAt() {
        return port.clearAt();
    }

    Occupancy occupancy() {
        return occupancy;
    }

    boolean hasHiddenRivals() {
        return contention.hasHiddenRivals(scope.now());
    }

    boolean isBusyWithOthers(Callsign station) {
        return contention.isBusyWithOthers(station, scope.now());
    }

    long longestDeferral() {
        return Math.max(LEAST_DEFERRAL, 2 * maxTransmit);
    }

    /** Returns a further wait for a question that has been asked more than once. A gap on the channel cuts it short. */
    long dither(Enquiry enquiry) {
        if (channel().fullDuplex()) {
            return 0;
        }
        if (enquiry.tries() > 2) {
            contention.suffered(scope.now());
        }

        return contention.dither(scope.now(), enquiry.tries());
    }

    /** Has a question that is overdue asked again when somebody's turn on the channel next ends. */
    void awaitGap(Enquiry enquiry) {
        awaitingGap.add(enquiry);
    }

    /** A frame was heard that was for this node. */
    void heardFrom(Frame frame, @Nullable Link link) {
        contention.heardFrom(frame, scope.now());
        if (Occupancy.isPoll(frame) && !(link != null && awaitingGap.contains(link.enquiry()))) {
            gapOpens(scope.now());
        }
    }

    /** A frame was heard that belongs to no link of this node. */
    void overheard(Frame frame) {
        if (!channel().fullDuplex()) {
            contention.overheard(frame, scope.now()).ifPresent(this::gapOpens);
        }
    }

    /** Queues an unnumbered frame that waits for no answer. */
    void notice(Bytes frame) {
        if (notices.size() < MAX_NOTICES) {
            notices.add(frame);
            wake();
        } else {
            scope.counter("replies dropped").increment();
        }
    }

    void wantsToReply(Link link) {
        replying.add(link);
        wake();
    }

    void wantsTurn(Link link) {
        if (!bulk.contains(link) && !brief.contains(link)) {
            briefWaitingSince = brief.isEmpty() ? scope.now() : briefWaitingSince;
            (link.isBrief() ? brief : bulk).add(link);
            wake();
        }
    }

    /** An idle link has been given data, and more may be on its way. */
    void gather() {
        if (awaited == null && brief.isEmpty() && bulk.isEmpty() && !channel().isWire()) {
            holdTurns(GATHER);
        }
    }

    void holdTurns(long time) {
        turnsFrom = Math.max(turnsFrom, scope.now() + time);
    }

    /** A burst has been answered, and this share of it was lost. */
    void burstEnded(long airtime, double lost) {
        if (!channel().fullDuplex()) {
            contention.bulkEnded(scope.now(), airtime, lost);
        }
    }

    /** Keeps the channel clear for an answer, and free of bursts for a while longer if it may be asked for again. */
    void reserve(Enquiry enquiry, long until, long retryAt) {
        if (!channel().fullDuplex() && (awaited == null || awaited.equals(enquiry))) {
            awaited = enquiry;
            reservedUntil = until;
            this.retryAt = retryAt;
            wake();
        }
    }

    void release(Enquiry enquiry) {
        awaitingGap.remove(enquiry);
        if (enquiry.equals(awaited)) {
            awaited = null;
            wake();
        }
    }

    void forget(Link link) {
        replying.remove(link);
        brief.remove(link);
        bulk.remove(link);
    }

    /** Hands frames to the port. A frame that it refuses is as good as lost on the air. */
    @Nullable
    Transmission send(List<Bytes> frames, Runnable onLeftAir) {

        frames.subList(0, frames.size() - 1).forEach(port::transmit);
        Runnable finished = () -> {
            occupancy.finished();
            onLeftAir.run();
            wake();
        };
        Optional<Transmission> last =
                scope.ports().transmit(port, frames.get(frames.size() - 1), sent -> finished.run());
        if (last.isEmpty()) {
            scope.execute(finished);
        }
        occupancy.queued(frames.stream().mapToLong(channel()::airtime).sum());
        return last.orElse(null);
    }

    State save() {
        return State.part()
                .put("port", port.name())
                .put("notices", notices, frame -> State.part().put("frame", frame))
                .put("occupancy", occupancy.save())
                .put("contention", contention.save());
    }

    void restore(State saved) {
        saved.getList("notices").forEach(notice -> notice(notice.getBytes("frame")));
        occupancy.restore(saved.getPart("occupancy"));

        contention.restore(saved.getPart("contention"));
    }

    private void gapOpens(long moment) {
        if (!awaitingGap.isEmpty()) {
            Enquiry first = takeFirst(awaitingGap);
            first.retryAt(moment + contention.spread(first.tries()));
        }
        if (!brief.isEmpty() && hasHiddenRivals()) {
            holdTurns(moment + contention.spread(1) - scope.now());
        }
        if (hasWork()) {
            wake();
        }
    }

    private void wake() {
        if (!scheduled) {
            scheduled = true;
            scope.execute(this::pump);
        }
    }

    private void pump() {
        scheduled = false;
        long now = scope.now();
        Channel channel = channel();
        while (hasWork()) {
            boolean replies = !notices.isEmpty() || !replying.isEmpty();
            long roomAt = port.queued() >= PORT_BACKLOG ? occupancy.restedAt() : occupancy.roomAt(replies);
            if (roomAt > 0) {
                alarm.startAt(roomAt);
                return;
            }
            if (replies) {
                reply(channel);
                continue;
            }
            long bulkFrom =
                    bulk.isEmpty() ? NEVER : Math.max(contention.bulkFrom(now), awaited == null ? 0 : retryAt + 1);
            long briefFrom = brief.isEmpty() ? NEVER : contention.briefFrom(now, briefWaitingSince);
            long start =
                    Math.max(Math.min(briefFrom, bulkFrom), Math.max(turnsFrom, awaited == null ? 0 : reservedUntil));
            if (start > now) {
                if (start != NEVER) {
                    alarm.startAt(start);
                }
                return;
            }
            awaited = null;
            giveTurn(channel, now, now >= bulkFrom);
        }
    }

    private boolean hasWork() {
        return !notices.isEmpty() || !replying.isEmpty() || !brief.isEmpty() || !bulk.isEmpty();
    }

    private void reply(Channel channel) {
        if (!notices.isEmpty()) {
            send(List.of(takeFirst(notices)), () -> {});
        } else {
            Link link = takeFirst(replying);
            link.reply(new Burst(link.route(), channel, occupancy.roomForReply(), true));
        }
    }

    private void giveTurn(Channel channel, long now, boolean bulkMayGo) {
        boolean bulksTurn = brief.isEmpty() || (bulkMayGo && now - briefSince >= (channel.isWire() ? 0 : maxTransmit));
        Link link = takeFirst(bulksTurn ? bulk : brief);
        if (bulksTurn) {
            contention.bulkBegins(now, link.route().remote());
        }

        long room = occupancy.roomForBurst();
        link.takeTurn(new Burst(link.route(), channel, room, room < occupancy.leastRoom()));
        if (bulksTurn || bulk.isEmpty()) {
            briefSince = port.clearAt();
        }
    }

    private static <T> T takeFirst(Set<T> queue) {
        Iterator<T> items = queue.iterator();
        T first = items.next();
        items.remove();
        return first;
    }
}
