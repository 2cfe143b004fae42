package radio.trellis.agwpe.internal.server;

import java.util.ArrayList;
import java.util.List;
import radio.trellis.agwpe.internal.wire.AgwFrame;
import radio.trellis.agwpe.internal.wire.Recording;
import radio.trellis.api.common.Bytes;
import radio.trellis.testkit.Simulation;
import radio.trellis.testkit.Terminal;

/** An AGWPE client that a test plays. */
final class Program {
    final Terminal socket;
    private final Simulation world;
    private final List<AgwFrame> unread = new ArrayList<>();

    Program(Simulation world, Terminal socket) {
        this.world = world;
        this.socket = socket;
    }

    Program send(AgwFrame frame) {
        socket.send(frame.encode());
        return this;
    }

    Program send(char kind) {
        return send(AgwFrame.of(0, kind, Bytes.EMPTY));
    }

    Program send(char kind, String from, String to) {
        return send(kind, from, to, Bytes.EMPTY);
    }

    Program send(char kind, String from, String to, Bytes data) {
        return send(new AgwFrame(0, kind, 0, from, to, data));
    }

    boolean register(String call) {
        return send('X', call, "").next('X').data().equals(Bytes.of(1));
    }

    int outstanding(String from, String to) {
        Bytes count = send('Y', from, to).next('Y').data();
        return count.at(0) | (count.at(1) << 8) | (count.at(2) << 16);
    }

    /** Runs until a frame of this kind has come, and takes it. */
    AgwFrame next(char kind) {
        world.runUntil(() -> unread().stream().anyMatch(frame -> frame.kind() == kind));
        AgwFrame found = unread.stream()
                .filter(frame -> frame.kind() == kind)
                .findFirst()
                .orElseThrow();
        unread.remove(found);
        return found;
    }

    String nextText(char kind) {
        return next(kind).data().toLatin1();
    }

    /** Takes all that has come by now. */
    List<AgwFrame> take() {
        world.settle();
        List<AgwFrame> all = List.copyOf(unread());
        unread.clear();
        return all;
    }

    /** Runs until so much connected data has come. */
    Bytes read(int length) {
        Bytes data = Bytes.EMPTY;
        while (data.length() < length) {
            data = data.concat(next('D').data());
        }
        return data;
    }

    private List<AgwFrame> unread() {
        unread.addAll(Recording.frames(socket.drain()));
        return unread;
    }
}
