package radio.trellis.rose.internal.engine;

import java.time.Duration;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.connection.Address;
import radio.trellis.api.connection.CloseReason;
import radio.trellis.api.connection.Connection;
import radio.trellis.api.connection.ConnectionHandler;
import radio.trellis.api.connection.Message;
import radio.trellis.api.frame.Hop;
import radio.trellis.api.service.State;
import radio.trellis.api.time.Timer;
import radio.trellis.rose.internal.Neighbour;
import radio.trellis.rose.internal.wire.Cause;
import radio.trellis.rose.internal.wire.Diagnostic;
import radio.trellis.rose.internal.wire.PacketType;
import radio.trellis.rose.internal.wire.Violation;
import radio.trellis.rose.internal.wire.X25Packet;

/** The way to one neighbour: opens the link when a call needs it, restarts it, and shares it among the channels. */
final class Trunk {
    private static final Duration RESTART_TIME = Duration.ofMinutes(1);

    /** After a failure the neighbour is the last choice for this long. */
    private static final Duration AVOID_TIME = Duration.ofMinutes(2);

    private static final Duration REOPEN_TIME = Duration.ofSeconds(30);

    private enum Phase {
        DOWN,
        LINKING,
        RESTARTING,
        UP
    }

    private final Calls calls;
    private final Neighbour neighbour;
    private final Channels channels = new Channels();

    /** What it waits for depends on the phase: the time to call again, a restart's answer, or the end of idleness. */
    private final Timer timer;

    private @Nullable TrunkLink link;
    private Phase phase = Phase.DOWN;
    private boolean openedHere;
    private boolean countsDown;
    private long avoidUntil;
    private String problem = "";

    Trunk(Calls calls, Neighbour neighbour) {
        this.calls = calls;
        this.neighbour = neighbour;
        this.timer = calls.scope().timer(this::expired);
    }

    Calls calls() {
        return calls;
    }

    Neighbour neighbour() {
        return neighbour;
    }

    String name() {
        return neighbour.name();
    }

    String station() {
        return neighbour.station();
    }

    boolean isAvoided() {
        return phase != Phase.UP && calls.scope().now() < avoidUntil;
    }

    String status() {
        String words = phase.name().toLowerCase(Locale.ROOT);
        return problem.isEmpty() ? words : words + ": " + problem;
    }

    int callCount() {
        return channels.callCount();
    }

    /** Carries on from whatever was restored, once the service runs. */
    void start() {
        if (link == null && phase != Phase.DOWN) {
            down("the link was lost in an update", false);
        } else if (link == null && neighbour.keepOpen()) {
            open();
        } else {
            writable();
            watchIdleness();
        }
    }

    void place(Channel channel) {
        hold(channel);
        if (phase == Phase.DOWN) {
            open();
        }
        placeWaiting();
    }

    /** Takes a link that the neighbour opened. One that sends no restart believes the trunk to be up, so it is. */
    ConnectionHandler adopt(Connection connection) {
        if (link != null) {
            link.close(CloseReason.NORMAL);
        }
        link = new TrunkLink(connection);
        openedHere = false;
        countsDown = false;
        phase = Phase.RESTARTING;
        timer.start(RESTART_TIME);
        channels.loseNumbered();
        return new Handler();
    }

    void hold(Channel channel) {
        channels.hold(channel);
    }

    void release(Channel channel) {
        channels.release(channel);
        watchIdleness();
    }

    /** If there is no room, the channel is resumed when there is. */
    boolean hasRoomFor(Channel channel) {
        boolean room = link != null && link.hasRoom();
        if (!room) {
            channels.block(channel);
        }
        return room;
    }

    void send(X25Packet packet) {
        if (link != null) {
            link.send(packet);
        }
    }

    /** Both ends are counting the same way, so their callsigns decide. */
    void collision() {
        countsDown = calls.settings().call().compareTo(neighbour.call()) > 0;
        calls.count("call collisions");
    }

    void badInput(int channel, Diagnostic what) {
        calls.scope().badInput(station() + ", channel " + channel + ": " + Diagnostic.explain(what.code()));
    }

    State save() {
        List<Channel> withNoCall = channels.numbered().stream()
                .filter(channel -> !channel.hasCall())
                .toList();
        State state = State.part()
                .put("station", station())
                .put("phase", phase.name())
                .put("openedHere", openedHere)
                .put("countsDown", countsDown)
                .put("avoidUntil", avoidUntil)
                .put("problem", problem)
                .put("timer", timer)
                .put("clearing", withNoCall, Channel::save);
        if (link != null) {
            state.put("link", link.save());
            // Another network may share the link, so its end would not tell the neighbour.
            for (Channel channel : channels.numbered()) {
                link.sendIfAbandoned(
                        X25Packet.of(channel.number(), PacketType.CLEAR_REQUEST, Cause.LINK_FAILED.encode()));
            }
        }
        return state;
    }

    void restore(State saved) {
        phase = Phase.valueOf(saved.getString("phase"));
        openedHere = saved.getBoolean("openedHere");
        countsDown = saved.getBoolean("countsDown");
        avoidUntil = saved.getLong("avoidUntil");
        problem = saved.getString("problem");
        saved.restore("timer", timer);
        saved.getList("clearing").forEach(part -> Channel.restore(this, null, part));
        if (saved.has("link")) {
            TrunkLink.restore(calls.scope().switchboard(), saved.getPart("link"))
                    .ifPresent(restored -> {
                        link = restored;
                        restored.connection().handleWith(new Handler());
                    });
        }
    }

    private void open() {
        Address address =
                TrunkLink.address(station()).with(Address.FROM, calls.settings().call());
        phase = Phase.LINKING;
        openedHere = true;
        timer.cancel();
        link = new TrunkLink(
                calls.scope().switchboard().dial(Paths.with(address, Hop.unused(neighbour.via())), new Handler()));
    }

    private void received(Bytes bytes) {
        try {
            X25Packet packet = X25Packet.decode(bytes);
            if (packet.channel() == 0) {
                receivedOnChannelZero(packet);
                return;
            }
            if (phase == Phase.RESTARTING && !openedHere) {
                up();
            }
            if (phase == Phase.UP) {
                receivedOnChannel(packet);
            }
        } catch (Violation e) {
            badInput(0, e.diagnostic());
            send(X25Packet.diagnostic(e.diagnostic(), bytes));
        }
    }

    private void receivedOnChannelZero(X25Packet packet) {
        switch (packet.type()) {
            case RESTART_REQUEST -> {
                // Requests that cross confirm each other. Linux then counts up, so this end still counts down.
                countsDown = openedHere && phase != Phase.UP;
                if (!countsDown) {
                    send(X25Packet.of(0, PacketType.RESTART_CONFIRMATION));
                }
                phase = Phase.RESTARTING;
                channels.loseNumbered();
                up();
            }
            case RESTART_CONFIRMATION -> {
                if (phase == Phase.RESTARTING) {
                    up();
                }
            }
            case DIAGNOSTIC ->
                calls.history()
                        .add(
                                "diagnostic",
                                name(),
                                Diagnostic.explain(packet.cause().code()));
            default -> {
                badInput(0, Diagnostic.UNASSIGNED_CHANNEL);
                send(X25Packet.diagnostic(Diagnostic.UNASSIGNED_CHANNEL, packet.encode()));
            }
        }
    }

    private void receivedOnChannel(X25Packet packet) {
        int number = packet.channel();
        Channel channel = channels.find(number);
        if (channel != null && channel.isClearing() && packet.type() == PacketType.CALL_REQUEST) {
            // Quirk: Linux never confirms a clear on a channel that it does not know, and then uses the channel.
            channel.lost(Cause.NORMAL);
            channel = null;
        }
        if (channel != null) {
            channel.received(packet);
        } else if (packet.type() == PacketType.CALL_REQUEST) {
            calls.arrive(this, packet);
        } else if (packet.type() == PacketType.CLEAR_REQUEST) {
            send(X25Packet.of(number, PacketType.CLEAR_CONFIRMATION));
        } else if (packet.type() != PacketType.CLEAR_CONFIRMATION) {
            badInput(number, Diagnostic.NO_CALL);
            Channel.incoming(this, null, number).clear(Cause.of(Cause.LOCAL_ERROR, Diagnostic.NO_CALL));
        }
    }

    private void up() {
        phase = Phase.UP;
        problem = "";
        timer.cancel();
        placeWaiting();
        watchIdleness();
    }

    private void placeWaiting() {
        boolean more = true;
        while (more && phase == Phase.UP) {
            more = channels.placeNext(countsDown);
        }
    }

    private void writable() {
        if (link != null) {
            link.flush();
        }
        boolean more = true;
        while (more && link != null && link.hasRoom()) {
            more = channels.resumeNext();
        }
    }

    private boolean isIdle() {
        return phase == Phase.UP
                && openedHere
                && !neighbour.keepOpen()
                && channels.numbered().isEmpty();
    }

    private void watchIdleness() {
        if (isIdle()) {
            timer.start(calls.settings().trunkIdle());
        }
    }

    private void expired() {
        if (phase == Phase.DOWN && neighbour.keepOpen()) {
            open();
        } else if (phase == Phase.RESTARTING) {
            down("no answer to the restart request", true);
        } else if (isIdle()) {
            down("", false);
        }
    }

    private void down(String why, boolean failed) {
        if (link != null) {
            link.close(CloseReason.NORMAL);
        }
        link = null;
        phase = Phase.DOWN;
        problem = why;
        timer.cancel();
        if (failed) {
            avoidUntil = calls.scope().now() + AVOID_TIME.toNanos();
            calls.count("trunk failures");
        }
        if (neighbour.keepOpen()) {
            timer.start(REOPEN_TIME);
        }
        channels.loseAll();
    }

    private final class Handler implements ConnectionHandler {
        @Override
        public void opened() {
            if (phase == Phase.LINKING) {
                phase = Phase.RESTARTING;
                countsDown = true;
                send(X25Packet.of(0, PacketType.RESTART_REQUEST, Cause.NORMAL.encode()));
                timer.start(RESTART_TIME);
            }
        }

        @Override
        public void received(Message message) {
            Trunk.this.received(message.bytes());
        }

        @Override
        public void writable() {
            Trunk.this.writable();
        }

        @Override
        public void closed(CloseReason reason) {
            boolean failed = reason.kind() != CloseReason.Kind.NORMAL;
            down(failed ? reason.detail() : "", failed);
        }
    }
}
