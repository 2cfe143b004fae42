package radio.trellis.suite.harness;

import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.net.Socket;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.Pid;

/** A program that uses an AGWPE server: Dire Wolf's, LinBPQ's or the node's. */
public final class AgwpeClient implements Equipment {
    /** Quirk: LinBPQ silently loses longer data, and Dire Wolf would segment it. */
    private static final int MAX_DATA = 256;

    private record Link(int port, String own, String remote) {
        AgwpeFrame frame(char kind, Bytes data) {
            return new AgwpeFrame(port, kind, Pid.TEXT, own, remote, data);
        }
    }

    private final Socket socket;
    private final Inbox<AgwpeFrame> inbox = new Inbox<>();
    private final Inbox<Dialogue> callers = new Inbox<>();
    private final Map<Link, Dialogue> links = new ConcurrentHashMap<>();
    private final Map<Link, CompletableFuture<Boolean>> calls = new ConcurrentHashMap<>();

    AgwpeClient(int serverPort) {
        socket = Loopback.connect(serverPort);
        Unchecked.inBackground("agwpe client", this::readAll, () -> {
            calls.values().forEach(answer -> answer.complete(false));
            links.values().forEach(Dialogue::ended);
        });
    }

    public synchronized void send(AgwpeFrame frame) {
        Unchecked.run(() -> socket.getOutputStream().write(frame.encode().toArray()));
    }

    /** Waits for a frame of a kind other than those of a connection (C, D and d). */
    public AgwpeFrame next(char kind) {
        return inbox.take("an AGWPE frame of kind " + kind, frame -> frame.kind() == kind);
    }

    /** Registers a callsign on a radio port, counted from 0, and fails if that is refused. */
    public AgwpeClient register(int port, String call) {
        send(new AgwpeFrame(port, 'X', 0, call, "", Bytes.EMPTY));
        if (next('X').data().at(0) != 1) {
            throw new AssertionError("the AGWPE server refused to register " + call);
        }
        return this;
    }

    /** Connects from a registered callsign, and fails if that does not succeed. */
    public Dialogue connect(int port, String from, String to, String... via) {
        Link link = new Link(port, from, to);
        CompletableFuture<Boolean> answer = new CompletableFuture<>();
        calls.put(link, answer);
        Dialogue dialogue = open(link);
        send(via.length == 0 ? link.frame('C', Bytes.EMPTY) : link.frame('v', path(via)));
        if (!answer.completeOnTimeout(false, Wait.PATIENCE.toSeconds(), TimeUnit.SECONDS)
                .join()) {
            throw new AssertionError(from + " could not connect to " + to);
        }
        return dialogue;
    }

    /** Waits for the next station that has connected to a registered callsign. */
    public Dialogue accept() {
        return callers.take("a caller through AGWPE", any -> true);
    }

    @Override
    public void close() {
        Unchecked.run(socket::close);
    }

    /** A count, then ten bytes for each digipeater. */
    private static Bytes path(String... via) {
        Bytes path = Bytes.of(via.length);
        for (String call : via) {
            path = path.concat(Bytes.latin1(call + "\0".repeat(10 - call.length())));
        }
        return path;
    }

    private Dialogue open(Link link) {
        Dialogue dialogue = new Dialogue(
                bytes -> {
                    for (int from = 0; from < bytes.length(); from += MAX_DATA) {
                        send(link.frame('D', bytes.slice(from, Math.min(bytes.length(), from + MAX_DATA))));
                    }
                },
                () -> send(link.frame('d', Bytes.EMPTY)));
        links.put(link, dialogue);
        return dialogue;
    }

    private void readAll() throws IOException {
        DataInputStream in = new DataInputStream(new BufferedInputStream(socket.getInputStream()));
        while (true) {
            AgwpeFrame frame = AgwpeFrame.read(in);
            Link link = new Link(frame.port(), frame.to(), frame.from());
            switch (frame.kind()) {
                case 'C' -> {
                    if (!answer(link, true) && !links.containsKey(link)) {
                        callers.add(open(link));
                    }
                }
                case 'D' -> Optional.ofNullable(links.get(link)).ifPresent(open -> open.arrived(frame.data()));
                case 'd' -> {
                    Optional.ofNullable(links.remove(link)).ifPresent(Dialogue::ended);
                    answer(link, false);
                }
                default -> inbox.add(frame);
            }
        }
    }

    /** Returns whether this client was calling on that link. */
    private boolean answer(Link link, boolean connected) {
        CompletableFuture<Boolean> answer = calls.remove(link);
        return answer != null && answer.complete(connected);
    }
}
