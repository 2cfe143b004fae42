package radio.trellis.suite.harness;

import java.io.IOException;
import java.net.ServerSocket;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.common.MalformedException;
import radio.trellis.api.frame.Frame;
import radio.trellis.api.frame.FrameType;
import radio.trellis.api.frame.Tnc2;

/**
 * A KISS-TCP TNC on a channel with no airtime. What one client sends, the others hear, and so does the test, which can
 * send frames of its own. It confirms ACKMODE frames.
 */
public final class KissHub implements Equipment {
    private static final int ACKMODE_HEADER = 3;

    private final int port = Loopback.freePort();
    private final List<KissSocket> clients = new CopyOnWriteArrayList<>();
    private final Map<Callsign, HubStation> stations = new ConcurrentHashMap<>();
    private final Inbox<Frame> inbox = new Inbox<>();
    private final Queue<Frame> history = new ConcurrentLinkedQueue<>();
    private final Queue<Bytes> commands = new ConcurrentLinkedQueue<>();
    private final AtomicInteger connections = new AtomicInteger();
    private volatile Predicate<Frame> lost = frame -> false;
    private @Nullable Equipment listening;

    KissHub() {
        switchOn();
    }

    public int port() {
        return port;
    }

    /** For the {@code address} of a {@code kiss-tcp} port. */
    public String address() {
        return Loopback.address(port);
    }

    /** A whole {@code [port]} section that uses this hub. More keys may follow it. */
    public String portSection(String name) {
        return "[port " + name + "]\ndriver = kiss-tcp\naddress = " + address() + "\nbitrate = 0\n";
    }

    /** Waits until at least so many clients are connected. */
    public KissHub awaitClients(int count) {
        Wait.until(count + " KISS clients", () -> clients.size() >= count);
        return this;
    }

    public int clients() {
        return clients.size();
    }

    /** How many connections it has ever accepted. */
    public int connections() {
        return connections.get();
    }

    public void send(Frame frame) {
        history.add(frame);
        if (!lost.test(frame)) {
            sendRaw(KissSocket.encode(KissSocket.DATA, frame.encode()));
        }
    }

    /** Sends a UI frame given as {@code N0SRC>APRS,WIDE2-1:text}, a byte a character. */
    public void sendUi(String tnc2) {
        send(Unchecked.get(() -> Tnc2.parse(Bytes.latin1(tnc2))));
    }

    /** Sends bytes with no KISS framing added. */
    public void sendRaw(Bytes wire) {
        clients.forEach(client -> client.write(wire));
    }

    /** Waits for a frame from a client that matches, and that no earlier call returned. */
    public Frame next(Predicate<Frame> wanted) {
        return inbox.take("a frame on the KISS hub", wanted);
    }

    public Frame next(FrameType type) {
        return inbox.take(type + " on the KISS hub", frame -> typeOf(frame) == type);
    }

    /** Every frame so far, the test's own and the lost ones included. */
    public List<Frame> frames() {
        return List.copyOf(history);
    }

    /** Every KISS frame so far that was not data, with its command byte first. */
    public List<Bytes> commands() {
        return List.copyOf(commands);
    }

    /** From now on, nobody hears the frames that match. */
    public void lose(Predicate<Frame> which) {
        lost = which;
    }

    /** A station on this channel that makes and takes AX.25 connections. */
    public HubStation station(String call) {
        return stations.computeIfAbsent(Callsign.parse(call), own -> new HubStation(own, this::send));
    }

    public static FrameType typeOf(Frame frame) {
        return FrameType.of(frame.body().at(0));
    }

    /** Listens again, on the same port, after {@link #close()}. */
    public synchronized void switchOn() {
        ServerSocket server = Unchecked.get(() -> Loopback.listen(port));
        Thread acceptor = Unchecked.inBackground("kiss hub", () -> accept(server), () -> {});
        listening = () -> Unchecked.run(() -> {
            server.close();
            acceptor.join();
        });
    }

    @Override
    public String report() {
        return Program.tail(
                "frames on the KISS hub at " + address(),
                history.stream()
                        .map(frame -> frame.header() + " " + typeOf(frame) + " "
                                + frame.body()
                                        .slice(0, Math.min(24, frame.body().length())))
                        .collect(Collectors.joining("\n")));
    }

    /** Stops listening and drops every client, like a TNC that has lost its power. */
    @Override
    public synchronized void close() {
        if (listening != null) {
            listening.close();
            listening = null;
        }
        clients.forEach(KissSocket::close);
        clients.clear();
    }

    private void accept(ServerSocket server) throws IOException {
        while (!server.isClosed()) {
            KissSocket client = new KissSocket(server.accept());
            connections.incrementAndGet();
            clients.add(client);
            Unchecked.inBackground("kiss client", () -> serve(client), () -> {
                clients.remove(client);
                client.close();
            });
        }
    }

    private void serve(KissSocket client) throws IOException {
        while (true) {
            Bytes kiss = client.read();
            switch (kiss.at(0)) {
                case KissSocket.DATA -> carry(client, kiss.slice(1));
                case KissSocket.ACKMODE -> {
                    client.write(KissSocket.encode(KissSocket.ACKMODE, kiss.slice(1, ACKMODE_HEADER)));
                    carry(client, kiss.slice(ACKMODE_HEADER));
                }
                default -> commands.add(kiss);
            }
        }
    }

    private void carry(KissSocket sender, Bytes bytes) {
        Optional<Frame> frame = decode(bytes);
        frame.ifPresent(history::add);
        if (frame.filter(lost).isPresent()) {
            return;
        }
        Bytes wire = KissSocket.encode(KissSocket.DATA, bytes);
        clients.stream().filter(client -> !client.equals(sender)).forEach(client -> client.write(wire));
        frame.ifPresent(inbox::add);
        frame.map(heard -> stations.get(heard.destination())).ifPresent(station -> station.heard(frame.orElseThrow()));
    }

    private static Optional<Frame> decode(Bytes bytes) {
        try {
            return Optional.of(Frame.decode(bytes));
        } catch (MalformedException notAx25) {
            return Optional.empty();
        }
    }
}
