package radio.trellis.drats.internal.link;

import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.connection.Address;
import radio.trellis.api.connection.Message;
import radio.trellis.api.driver.Redialer;
import radio.trellis.api.service.Scope;
import radio.trellis.api.service.State;
import radio.trellis.api.time.Timer;
import radio.trellis.drats.internal.wire.Classic;
import radio.trellis.drats.internal.wire.Ddt2Frame;
import radio.trellis.drats.internal.wire.Deframer;

/** The data port of a D-STAR radio: frames as they are, held back by XON and XOFF. */
final class SerialLink extends Link implements Redialer.Listener {
    private static final String NAME = "serial radio";
    private static final int XON = 0x11;
    private static final int XOFF = 0x13;

    /** Written a little at a time, since bytes that the operating system already has cannot be held back. */
    private static final int CHUNK = 8;

    private static final Duration CHUNK_TIME = Duration.ofMillis(20);
    private static final Duration LOST_XON = Duration.ofSeconds(15);
    private static final Duration COLD = Duration.ofSeconds(3);

    /** The channel is simplex, and D-RATS stalls if it is sent anything before it has finished writing. */
    private static final Duration TURNAROUND = Duration.ofMillis(500);

    private static final int MAX_QUEUE = 16 * 1024;

    private final Scope scope;
    private final Hub hub;

    private final Redialer line;
    private final Deframer deframer;
    private final Timer writer;
    private Bytes queue = Bytes.EMPTY;
    private long warmUntil;
    private long busyUntil;

    SerialLink(Scope scope, Hub hub, Address address, boolean bridged, Optional<State> saved) {
        super(NAME, bridged, true);
        this.scope = scope;
        this.hub = hub;
        this.deframer = hub.newDeframer(NAME);
        this.writer = scope.timer(this::write);
        this.line = new Redialer(scope, address, Links.backoff(), this, saved);
        saved.ifPresent(state -> {
            deframer.read(state.getBytes("unread"));
            queue = state.getBytes("queue");
            state.restore("writer", writer);
        });
    }

    State save() {
        return line.save().put("unread", deframer.unread()).put("queue", queue).put("writer", writer);
    }

    @Override
    boolean isUp() {
        return line.isUp();
    }

    @Override
    public String describe() {
        return isUp() ? "up" : "down: " + line.problem().orElse("opening");
    }

    @Override
    boolean send(Ddt2Frame frame, Bytes classic, Reach reach) {
        if (queue.length() > MAX_QUEUE) {
            return false;
        }
        if (queue.isEmpty() && scope.now() >= warmUntil) {
            queue = Classic.encode(Ddt2Frame.WARM_UP);
        }
        queue = queue.concat(classic);
        if (!writer.isRunning()) {
            writer.start(Duration.ZERO);
        }
        return true;
    }

    @Override
    Pace pace(Reach reach) {
        Duration backlog = Duration.ofSeconds((long) queue.length() * Byte.SIZE / Pace.DSTAR_BITRATE);
        return new Pace(Pace.UNLIMITED, false, Pace.DSTAR_BITRATE, 0, backlog);
    }

    @Override
    public void connected() {
        scope.clearTrouble();
    }

    @Override
    public void received(Message message) {
        ByteBuffer data = ByteBuffer.allocate(message.bytes().length());
        for (byte octet : message.bytes().toArray()) {
            switch (octet) {
                case XON -> writer.start(Duration.ZERO);
                case XOFF -> writer.start(LOST_XON);
                default -> data.put(octet);
            }
        }
        List<Ddt2Frame> frames = deframer.read(Bytes.drain(data.flip()));
        if (data.limit() > 0 && (!frames.isEmpty() || deframer.isInFrame())) {
            busyUntil = scope.now() + TURNAROUND.toNanos();
        }
        frames.forEach(frame -> hub.received(this, frame, Reach.PLAIN));
    }

    @Override
    public void disconnected(String reason) {
        queue = Bytes.EMPTY;
        scope.reportTrouble(reason);
    }

    private void write() {
        if (scope.now() < busyUntil) {
            writer.startAt(busyUntil);
        } else if (!queue.isEmpty()) {
            int length = Math.min(CHUNK, queue.length());
            line.send(queue.slice(0, length));
            queue = queue.slice(length);
            warmUntil = scope.now() + COLD.toNanos();
            writer.start(CHUNK_TIME);
        }
    }
}
