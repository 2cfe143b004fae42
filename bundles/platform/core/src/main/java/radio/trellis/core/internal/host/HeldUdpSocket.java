package radio.trellis.core.internal.host;

import java.net.InetSocketAddress;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.Endpoint;
import radio.trellis.api.connection.CloseReason;
import radio.trellis.api.socket.DatagramListener;
import radio.trellis.api.socket.UdpSocket;
import radio.trellis.core.internal.service.Holding;
import radio.trellis.core.internal.service.Mailbox;
import radio.trellis.core.internal.service.Slot;
import radio.trellis.core.internal.service.Tenure;

/** A UDP socket that stays bound, and keeps what arrives, while its service is replaced. */
public final class HeldUdpSocket implements Holding, DatagramListener {
    private final Object lock;
    private final Slot slot;
    private final Endpoint endpoint;
    private final Mailbox<DatagramListener> mailbox;
    private @Nullable UdpSocket socket;
    private @Nullable Consumer<DatagramListener> latestState;

    private HeldUdpSocket(Object lock, Slot slot, Endpoint endpoint) {
        this.lock = lock;
        this.slot = slot;
        this.endpoint = endpoint;
        this.mailbox = new Mailbox<>(lock, slot);
        slot.hold(this);
    }

    public static UdpSocket bind(Object lock, Tenure tenure, Host host, Endpoint endpoint, DatagramListener listener) {
        synchronized (lock) {
            tenure.requireLive();
            return tenure.slot()
                    .holdings(HeldUdpSocket.class)
                    .filter(held -> held.endpoint.equals(endpoint) && !held.mailbox.hasListeners())
                    .findFirst()
                    .orElseGet(() -> new HeldUdpSocket(lock, tenure.slot(), endpoint))
                    .attend(tenure, host, listener);
        }
    }

    @Override
    public void received(Bytes datagram, InetSocketAddress from) {
        synchronized (lock) {
            mailbox.post(listener -> listener.received(datagram, from));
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
    public void detach() {
        mailbox.forgetListeners();
    }

    @Override
    public boolean resumeUnder(Tenure tenure) {
        mailbox.resumeUnder(tenure);
        return mailbox.hasListeners();
    }

    @Override
    public void release(CloseReason reason) {
        detach();
        slot.drop(this);
        if (socket != null) {
            socket.close();
        }
    }

    private void report(@Nullable String trouble, Consumer<DatagramListener> state) {
        synchronized (lock) {
            slot.setTrouble(this, trouble);
            latestState = state;
            mailbox.post(state);
        }
    }

    private UdpSocket attend(Tenure tenure, Host host, DatagramListener listener) {
        mailbox.add(listener);
        if (latestState != null) {
            mailbox.post(latestState);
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
}
