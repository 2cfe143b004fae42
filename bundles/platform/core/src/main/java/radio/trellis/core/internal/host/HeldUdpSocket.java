package radio.trellis.core.internal.host;

import java.net.InetSocketAddress;
import org.jspecify.annotations.Nullable;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.Endpoint;
import radio.trellis.api.connection.CloseReason;
import radio.trellis.api.socket.DatagramListener;
import radio.trellis.api.socket.UdpSocket;
import radio.trellis.core.internal.service.Mailbox;
import radio.trellis.core.internal.service.Slot;
import radio.trellis.core.internal.service.Tenure;

/** A UDP socket that stays bound, and keeps what arrives, while its service is replaced. */
public final class HeldUdpSocket extends Mailbox<DatagramListener> implements DatagramListener {
    private final Object lock;
    private final Endpoint endpoint;
    private @Nullable UdpSocket socket;
    private @Nullable Event<DatagramListener> latestState;

    private HeldUdpSocket(Object lock, Slot slot, Endpoint endpoint) {
        super(lock, slot);
        this.lock = lock;
        this.endpoint = endpoint;
    }

    public static UdpSocket bind(Object lock, Tenure tenure, Host host, Endpoint endpoint, DatagramListener listener) {
        synchronized (lock) {
            tenure.requireLive();
            return tenure.slot()
                    .holdings(HeldUdpSocket.class)
                    .filter(held -> held.endpoint.equals(endpoint) && !held.hasListeners())
                    .findFirst()
                    .orElseGet(() -> new HeldUdpSocket(lock, tenure.slot(), endpoint))
                    .attend(tenure, host, listener);
        }
    }

    @Override
    public void received(Bytes datagram, InetSocketAddress from) {
        synchronized (lock) {
            post(new Datagram(datagram, from));
        }
    }

    @Override
    public void bound() {
        report(null, DatagramListener::bound);
    }

    @Override
    public void unbound(String reason) {
        report(reason, listener -> listener.unbound(reason));
    }

    @Override
    protected void released() {
        if (socket != null) {
            socket.close();
        }
    }

    private void report(@Nullable String trouble, Event<DatagramListener> state) {
        synchronized (lock) {
            slot().setTrouble(this, trouble);
            latestState = state;
            post(state);
        }
    }

    private UdpSocket attend(Tenure tenure, Host host, DatagramListener listener) {
        add(listener);
        if (latestState != null) {
            post(latestState);
        }
        UdpSocket bound = socket != null ? socket : host.bindUdp(endpoint, this);
        socket = bound;
        return new UdpSocket() {
            @Override
            public boolean send(Bytes datagram, InetSocketAddress to) {
                return !tenure.isStopped() && bound.send(datagram, to);
            }

            @Override
            public void close() {
                synchronized (lock) {
                    if (!tenure.isStopped()) {
                        release(CloseReason.NORMAL);
                    }
                }
            }
        };
    }

    private record Datagram(Bytes bytes, InetSocketAddress from) implements Event<DatagramListener> {
        @Override
        public void tell(DatagramListener listener) {
            listener.received(bytes, from);
        }

        @Override
        public int length() {
            return Math.max(1, bytes.length());
        }
    }
}
