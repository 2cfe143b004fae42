package radio.trellis.core.internal.port;

import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.frame.Frame;
import radio.trellis.api.port.Packet;
import radio.trellis.api.port.Port;

/** A frame, decoded once for all its listeners. */
final class PortPacket implements Packet {
    private final Port port;
    private final Bytes bytes;
    private final long time;
    private final Optional<Frame> frame;
    private final AtomicBoolean claimed = new AtomicBoolean();

    PortPacket(Port port, Bytes bytes, Optional<Frame> frame, long time) {
        this.port = port;
        this.bytes = bytes;
        this.frame = frame;
        this.time = time;
    }

    @Override
    public Port port() {
        return port;
    }

    @Override
    public Bytes bytes() {
        return bytes;
    }

    @Override
    public Optional<Frame> frame() {
        return frame;
    }

    @Override
    public long time() {
        return time;
    }

    @Override
    public boolean claim() {
        return !claimed.getAndSet(true);
    }
}
