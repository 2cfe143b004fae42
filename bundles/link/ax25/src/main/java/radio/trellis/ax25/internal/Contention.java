package radio.trellis.ax25.internal;

import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.OptionalLong;
import java.util.random.RandomGenerator;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.frame.Frame;
import radio.trellis.api.frame.FrameType;
import radio.trellis.api.port.Port;
import radio.trellis.api.service.State;

/**
 * Takes turns with the other stations that move data on a half-duplex channel.
 *
 * <p>A TNC's carrier sense is not enough. With many bursts waiting, an acknowledgement waits behind them all; and
 * stations that cannot hear each other collide. But each station hears the answers that the others get, and so knows
 * who has waited longest. It holds back one slot of silence for every station ahead of it. One that lets its turn go by
 * is forgotten.
 */
final class Contention {
    /** Enough for a TNC that is already waiting to key up first. */
    private static final long COURTESY = Duration.ofMillis(20).toNanos();

    /** What a TNC with the customary persistence may take to key up. */
    private static final long ACCESS = Duration.ofMillis(700).toNanos();

    private static final long LONG_BURST = Duration.ofSeconds(2).toNanos();
    private static final long MEMORY = Duration.ofMinutes(10).toNanos();

    /** After this much airtime a gap is left in any case, for a hidden station that nobody knows of yet. */
    private static final long LONGEST_HOLD = Duration.ofMinutes(3).toNanos();

    /** For this long after a third station was heard, a gap follows each long burst. */
    private static final long COMPANY = Duration.ofMinutes(3).toNanos();

    private static final double RARE_LOSS = 0.03;
    private static final int LONG_FRAME = 100;
    private static final int SHORT_FRAME = 24;
    private static final int FULL_FRAME = 280;
    private static final int MAX_STATIONS = 32;

    /** Another station on the channel. */
    private static final class Neighbour {
        long turnAt;
        long heardAt;

        int acknowledged = -1;
        boolean audible;
        boolean contending;
    }

    private final Port port;
    private final RandomGenerator random;
    private final long maxTransmit;
    private final Map<Callsign, Neighbour> neighbours = new LinkedHashMap<>(2, 0.75f, true);

    private long ownBeganAt;
    private long ownTurnAt;
    private long pausedUntil;
    private long heldSinceGap;
    private double usualLoss;
    private String lastHeard = "";
    private long companyUntil;
    private long activeUntil;
    private long sufferingUntil;
    private long hiddenAnswerUntil;
    private long givesWayUntil;
    private String bulkPeer = "";

    Contention(Port port, RandomGenerator random, long maxTransmit) {
        this.port = port;
        this.random = random;
        this.maxTransmit = maxTransmit;
    }

    /** Takes note of a frame that belongs to no link of this node, and returns a moment to poll if it ends somebody's turn. */
    OptionalLong overheard(Frame frame, long now) {
        FrameType type = FrameType.of(frame.body().at(0));
        Neighbour source = neighbour(frame.source());
        source.audible |= frame.repeatedBy().isEmpty();
        source.heardAt = now;
        companyUntil = now + COMPANY;
        if (type == FrameType.I) {
            source.contending |= frame.body().length() > LONG_FRAME;
            if (source.contending) {
                source.turnAt = now;
                activeUntil = now + port.channel().airtime(FULL_FRAME) + 2 * ACCESS;
            }
        }
        Neighbour destination = neighbour(frame.destination());
        if (!source.contending && !destination.contending) {
            giveWay(now);
        }
        if (!frame.isResponse()) {
            // The answer of a hidden station will not be heard, and must be given its time.
            if (destination.audible) {
                return OptionalLong.empty();
            }
            if (!Occupancy.isPoll(frame)) {
                hiddenAnswerUntil =
                        type == FrameType.I ? now + port.channel().airtime(FULL_FRAME) + ACCESS : hiddenAnswerUntil;
                return OptionalLong.empty();
            }
            hiddenAnswerUntil = now + exchange();
            activeUntil = Math.max(activeUntil, now + 2 * exchange());
            return OptionalLong.of(hiddenAnswerUntil);
        }

        if (type.isSupervisory()) {
            acknowledged(destination, frame, now);
        }
        return OptionalLong.of(now);
    }

    /** A hidden station is known by the acknowledgements that it gets. */
    private void acknowledged(Neighbour sender, Frame frame, long now) {
        boolean extended = frame.body().length() > 1;
        int acknowledged = extended ? frame.body().at(1) >> 1 : frame.body().at(0) >> 5;
        int advance = sender.acknowledged < 0 ? 0 : (acknowledged - sender.acknowledged) & (extended ? 127 : 7);
        sender.acknowledged = acknowledged;
        if (!sender.audible) {
            // One frame at a time is somebody typing.
            sender.contending = advance > 1
                    || FrameType.of(frame.body().at(0)) == FrameType.SREJ
                    || (advance == 0 && (sender.contending || now < sufferingUntil));
        }
        if (sender.contending) {
            sender.turnAt = now;
            // A hidden station that is waiting to poll cannot be heard, so a gap is left for it.
            activeUntil = now + (sender.audible ? 0 : 2 * exchange());
        }
    }

    /** Takes note of a station that this node is working. One radio may have several SSIDs. */
    void heardFrom(Frame frame, long now) {
        Callsign station = frame.source();
        if (Occupancy.isPoll(frame)
                && frame.body().length() <= LONG_FRAME
                && !station.base().equals(bulkPeer)) {
            giveWay(now);
        }
        companyUntil = lastHeard.isEmpty() || lastHeard.equals(station.base()) ? companyUntil : now + COMPANY;
        lastHeard = station.base();
    }

    /** When this node may next begin a long burst. */
    long bulkFrom(long now) {
        long wait = 0;
        int rivals = 0;
        for (Neighbour neighbour : neighbours.values()) {
            if (contends(neighbour, now)) {
                rivals++;
                wait += neighbour.turnAt <= ownTurnAt ? slot(neighbour) : 0;
            }
        }
        long atLatest = ownTurnAt + 2L * (rivals + 1) * maxTransmit;
        long inTurn = Math.max(activeUntil, ownTurnAt) + wait;
        return Math.max(pausedUntil, Math.min(inTurn, atLatest + (rivals == 0 ? 0 : maxTransmit)));
    }

    /** When a short frame may go: not while a hidden station is likely to be sending a burst, or the answer to one. */
    long briefFrom(long now, long waitingSince) {
        long latest = neighbours.values().stream()
                .filter(neighbour -> !neighbour.audible && contends(neighbour, now))
                .mapToLong(neighbour -> neighbour.turnAt)
                .max()
                .orElse(-1);
        long afterBurst = latest < ownBeganAt || now < latest + exchange() + ACCESS ? 0 : latest + hiddenSlot();
        return Math.max(afterBurst, Math.min(hiddenAnswerUntil, waitingSince + hiddenSlot()));
    }

    void bulkBegins(long now, Callsign to) {
        bulkPeer = to.base();
        ownBeganAt = now;
        neighbours.values().forEach(neighbour -> neighbour.contending &= neighbour.turnAt > ownTurnAt);
    }

    /** A burst has been answered. */
    void bulkEnded(long now, long airtime, double lost) {
        ownTurnAt = now;
        heldSinceGap += airtime;
        // A hidden station that is trying to get in shows itself only by the frames that it spoils.
        boolean spoilt = lost > 0 && usualLoss < RARE_LOSS;
        usualLoss += (lost - usualLoss) * Math.min(1, (double) airtime / LONGEST_HOLD);
        boolean company = now < companyUntil
                || heldSinceGap > Math.min(LONGEST_HOLD, spoilt ? maxTransmit * 3 / 2 : LONGEST_HOLD);
        if (airtime > LONG_BURST) {
            pausedUntil = now + (company ? 2 * exchange() : COURTESY);
            givesWayUntil = now + maxTransmit;
            heldSinceGap = company ? 0 : heldSinceGap;
        }
        if (lost > 0.5) {
            suffered(now);
        }
    }

    /** Much was lost, or a poll went unanswered more than once: perhaps by collision. */
    void suffered(long now) {
        sufferingUntil = now + 4 * maxTransmit;
    }

    /** Whether stations that cannot be heard are sending, so that a poll gets through only between their bursts. */
    boolean hasHiddenRivals(long now) {
        return neighbours.values().stream().anyMatch(neighbour -> !neighbour.audible && contends(neighbour, now));
    }

    /** Whether a station has just been heard working others, so that its silence is due to the channel. */
    boolean isBusyWithOthers(Callsign station, long now) {
        Neighbour neighbour = neighbours.get(station);
        return neighbour != null && neighbour.heardAt > 0 && now - neighbour.heardAt < 8 * maxTransmit;
    }

    /** A further wait before a question is asked yet again. */
    long dither(long now, int tries) {
        if (hasHiddenRivals(now)) {
            return maxTransmit + random.nextLong(maxTransmit);
        }
        return neighbours.isEmpty() ? 0 : random.nextLong(1 + Math.min(maxTransmit, exchange() << Math.min(tries, 8)));
    }

    /** How far into a gap to ask. The more often a question has failed, the likelier it is that others want the gap. */
    long spread(int tries) {
        return random.nextLong(1 + exchange() * Math.min(tries, 4) / 4);
    }

    /** A short exchange is going on, and its next frame should not meet a burst. */
    private void giveWay(long now) {
        pausedUntil = Math.max(pausedUntil, Math.min(now + 2 * exchange(), givesWayUntil));
    }

    State save() {
        return State.part()
                .put("ownBeganAt", ownBeganAt)
                .put("ownTurnAt", ownTurnAt)
                .put("pausedUntil", pausedUntil)
                .put("heldSinceGap", heldSinceGap)
                .put("usualLoss", usualLoss)
                .put("lastHeard", lastHeard)
                .put("companyUntil", companyUntil)
                .put("activeUntil", activeUntil)
                .put("sufferingUntil", sufferingUntil)
                .put("hiddenAnswerUntil", hiddenAnswerUntil)
                .put("givesWayUntil", givesWayUntil)
                .put("bulkPeer", bulkPeer)
                .put(
                        "neighbours",
                        neighbours.entrySet(),
                        entry -> State.part()
                                .put("call", entry.getKey())
                                .put("turnAt", entry.getValue().turnAt)
                                .put("heardAt", entry.getValue().heardAt)
                                .put("acknowledged", entry.getValue().acknowledged)
                                .put("audible", entry.getValue().audible)
                                .put("contending", entry.getValue().contending));
    }

    void restore(State saved) {
        ownBeganAt = saved.getLong("ownBeganAt");
        ownTurnAt = saved.getLong("ownTurnAt");
        pausedUntil = saved.getLong("pausedUntil");
        heldSinceGap = saved.getLong("heldSinceGap");
        usualLoss = saved.getDouble("usualLoss");
        lastHeard = saved.getString("lastHeard");
        companyUntil = saved.getLong("companyUntil");
        activeUntil = saved.getLong("activeUntil");
        sufferingUntil = saved.getLong("sufferingUntil");
        hiddenAnswerUntil = saved.getLong("hiddenAnswerUntil");
        givesWayUntil = saved.getLong("givesWayUntil");
        bulkPeer = saved.getString("bulkPeer");
        for (State part : saved.getList("neighbours")) {
            Neighbour neighbour = neighbour(part.getCallsign("call"));
            neighbour.turnAt = part.getLong("turnAt");
            neighbour.heardAt = part.getLong("heardAt");
            neighbour.acknowledged = part.getInt("acknowledged");
            neighbour.audible = part.getBoolean("audible");
            neighbour.contending = part.getBoolean("contending");
        }
    }

    private static boolean contends(Neighbour neighbour, long now) {
        return neighbour.contending && now - neighbour.turnAt < MEMORY;
    }

    /** How long it takes to learn that a station has begun: its first frame, or if it is hidden its whole burst. */
    private long slot(Neighbour neighbour) {
        return neighbour.audible ? exchange() + port.channel().airtime(FULL_FRAME) : hiddenSlot();
    }

    private long hiddenSlot() {
        return maxTransmit + 4 * exchange();
    }

    /** The time to get one short frame on the air. */
    private long exchange() {
        return ACCESS + port.channel().keyUpTime() + port.channel().airtime(SHORT_FRAME);
    }

    private Neighbour neighbour(Callsign call) {
        Neighbour neighbour = neighbours.computeIfAbsent(call, unused -> new Neighbour());
        if (neighbours.size() > MAX_STATIONS) {
            neighbours.remove(neighbours.keySet().iterator().next());
        }
        return neighbour;
    }
}
