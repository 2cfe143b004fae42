package radio.trellis.core.internal.host;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import java.nio.channels.SelectionKey;
import java.nio.channels.UnsupportedAddressTypeException;
import java.util.Optional;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.Endpoint;
import radio.trellis.api.service.Scope;
import radio.trellis.api.socket.DatagramListener;
import radio.trellis.api.socket.UdpSocket;
import radio.trellis.core.internal.loop.EventLoop;

/** A real UDP socket on the event loop. */
final class NioUdpSocket extends BoundSocket<DatagramChannel> implements UdpSocket {
    private static final int LARGEST_DATAGRAM = 65_536;
    private static final int DATAGRAMS_PER_TURN = 256;
    private static final int RECEIVE_BUFFER = 1 << 20;

    private final DatagramListener listener;
    private final ByteBuffer buffer = ByteBuffer.allocate(LARGEST_DATAGRAM);

    NioUdpSocket(EventLoop loop, Scope scope, Endpoint endpoint, DatagramListener listener) {
        super(loop, scope, endpoint, SelectionKey.OP_READ);
        this.listener = listener;
    }

    @Override
    public boolean send(Bytes datagram, InetSocketAddress to) {
        DatagramChannel bound = channel();
        try {
            return bound != null && bound.send(datagram.toBuffer(), to) == datagram.length();
        } catch (IOException | UnsupportedAddressTypeException e) {
            return false;
        }
    }

    @Override
    DatagramChannel open() throws IOException {
        return DatagramChannel.open().setOption(StandardSocketOptions.SO_RCVBUF, RECEIVE_BUFFER);
    }

    @Override
    void ready(DatagramChannel bound) throws IOException {
        for (int i = 0; i < DATAGRAMS_PER_TURN; i++) {
            if (!(bound.receive(buffer.clear()) instanceof InetSocketAddress from)) {
                return;
            }
            listener.received(Bytes.drain(buffer.flip()), from);
        }
    }

    @Override
    void report(Optional<String> trouble) {
        trouble.ifPresentOrElse(listener::unbound, listener::bound);
    }
}
