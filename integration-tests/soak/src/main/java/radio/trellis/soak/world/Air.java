package radio.trellis.soak.world;

import java.time.Duration;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArraySet;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.Registration;
import radio.trellis.api.connection.Address;
import radio.trellis.api.connection.CloseReason;
import radio.trellis.api.connection.Connection;
import radio.trellis.api.connection.ConnectionHandler;
import radio.trellis.api.connection.Message;
import radio.trellis.api.frame.Frame;
import radio.trellis.api.frame.FrameType;
import radio.trellis.api.port.Channel;
import radio.trellis.api.service.Scope;
import radio.trellis.api.service.Service;
import radio.trellis.suite.harness.KissSocket;
import radio.trellis.suite.harness.Unchecked;

/** A radio channel and its KISS TNCs. Frames take their turn, and the traffic can send and hear them too. */
public final class Air implements Service {
    private static final char FEND = 0xC0;
    private static final Set<FrameType> UPSETS = Set.of(
            FrameType.SABM,
            FrameType.SABME,
            FrameType.DISC,
            FrameType.DM,
            FrameType.FRMR,
            FrameType.REJ,
            FrameType.SREJ);

    private final Scope scope;
    private final int bitrate;
    private final Map<Connection, Address> hosts = new LinkedHashMap<>();
    private final Map<Address, Registration> sockets = new HashMap<>();
    private final Map<Address, AtomicLong> delivered = new ConcurrentHashMap<>();
    private final Set<Consumer<Frame>> listeners = new CopyOnWriteArraySet<>();
    private final AtomicInteger connections = new AtomicInteger();
    private volatile UnaryOperator<Bytes> spoiler = frame -> frame;
    private volatile double loss;
    private long freeAt;

    public Air(Scope scope, int bitrate) {
        this.scope = scope;
        this.bitrate = bitrate;
    }

    /** Whether a frame makes, ends or repairs a link. */
    public static boolean isUpset(Frame frame) {
        return !frame.body().isEmpty()
                && UPSETS.contains(FrameType.of(frame.body().at(0)));
    }

    /** Switches on a TNC, until the result is closed. */
    public Registration plugIn(Address address) {
        scope.execute(() -> sockets.put(address, scope.switchboard().listen(address, host -> accept(address, host))));
        return () -> scope.execute(() -> {
            Objects.requireNonNull(sockets.remove(address)).close();
            hosts.keySet().stream()
                    .filter(host -> address.equals(hosts.get(host)))
                    .toList()
                    .forEach(this::drop);
        });
    }

    /** Each TNC misses each frame with this probability. */
    public void lose(double probability) {
        loss = probability;
    }

    /** Changes frames in a way that no radio does, to show that the checks notice. */
    public void spoil(UnaryOperator<Bytes> change) {
        spoiler = change;
    }

    /** Hears every frame, with no loss, on the channel's thread. */
    public Registration listen(Consumer<Frame> listener) {
        listeners.add(listener);
        return () -> listeners.remove(listener);
    }

    /** Sends a frame that no TNC misses. */
    public void send(Frame frame) {
        scope.execute(() -> transmit(frame.encode(), host -> true));
    }

    /** How often a TNC has been connected to. */
    public int connections() {
        return connections.get();
    }

    /** How many frames a TNC has passed to its host. */
    public long delivered(Address tnc) {
        return counter(tnc).get();
    }

    private AtomicLong counter(Address tnc) {
        return delivered.computeIfAbsent(tnc, unused -> new AtomicLong());
    }

    /** The data in a KISS frame that has lost its delimiters. */
    public static Optional<Bytes> unescape(String kiss) {
        return kiss.startsWith("\0")
                ? Optional.of(Bytes.latin1(
                        kiss.substring(1).replace("\u00db\u00dc", "\u00c0").replace("\u00db\u00dd", "\u00db")))
                : Optional.empty();
    }

    private ConnectionHandler accept(Address tnc, Connection host) {
        connections.incrementAndGet();
        hosts.put(host, tnc);
        StringBuilder unread = new StringBuilder();
        return new ConnectionHandler() {
            @Override
            public void received(Message message) {
                for (char next : message.bytes().toLatin1().toCharArray()) {
                    if (next != FEND) {
                        unread.append(next);
                    } else if (!unread.isEmpty()) {
                        unescape(unread.toString())
                                .ifPresent(frame -> transmit(
                                        frame,
                                        other -> !other.equals(host)
                                                && scope.random().nextDouble() >= loss));
                        unread.setLength(0);
                    }
                }
            }

            @Override
            public void closed(CloseReason reason) {
                drop(host);
            }
        };
    }

    private void drop(Connection host) {
        hosts.remove(host);
        host.close();
    }

    private void transmit(Bytes sent, Predicate<Connection> hears) {
        Bytes frame = spoiler.apply(sent);
        if (bitrate == 0) {
            deliver(frame, hears);
        } else {
            freeAt = Math.max(freeAt, scope.now())
                    + Channel.halfDuplex(bitrate, Duration.ZERO).airtime(frame);
            scope.timer(() -> deliver(frame, hears)).startAt(freeAt);
        }
    }

    private void deliver(Bytes frame, Predicate<Connection> hears) {
        Message wire = Message.stream(KissSocket.encode(KissSocket.DATA, frame));
        hosts.forEach((host, tnc) -> {
            if (hears.test(host)) {
                host.send(wire);
                counter(tnc).incrementAndGet();
            }
        });
        Frame decoded = Unchecked.get(() -> Frame.decode(frame));
        listeners.forEach(listener -> listener.accept(decoded));
    }
}
