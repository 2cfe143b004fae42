package radio.trellis.drats.internal;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.MalformedException;
import radio.trellis.drats.internal.wire.Classic;
import radio.trellis.drats.internal.wire.Ddt2Frame;
import radio.trellis.drats.internal.wire.Deframer;
import radio.trellis.drats.internal.wire.Job;
import radio.trellis.drats.internal.wire.Types;
import radio.trellis.testkit.Simulation;
import radio.trellis.testkit.Terminal;

/** A scripted client of a site's ratflector. */
final class Caller {
    final Terminal terminal;
    private final Simulation world;
    private final String name;
    private final Deframer deframer = new Deframer(cause -> {
        throw new AssertionError(cause);
    });

    Caller(Site site, String name) {
        this.world = site.world;
        this.name = name;
        this.terminal = site.node.dial("tcp:127.0.0.1:9000");
        terminal.expect("\r\n");
    }

    void send(Ddt2Frame frame) {
        terminal.send(Classic.encode(frame));
    }

    void send(String to, int session, int type, int sequence, Bytes body) {
        send(new Ddt2Frame(name, to, session, type, sequence, body));
    }

    void say(String to, String text) {
        send(to, Ddt2Frame.CHAT, Types.TEXT, 0, Bytes.utf8(text));
    }

    /** What has come within a moment. */
    List<Ddt2Frame> heard() {
        world.runFor(Duration.ofMillis(100));
        return deframer.read(terminal.drain());
    }

    List<String> texts() {
        return heard().stream().map(Ddt2Frame::text).toList();
    }

    /** Opens a transfer under one of its own numbers, and returns the other end's; or 0 if there is no answer. */
    int open(String to, int kind, int number) {
        send(to, Ddt2Frame.CONTROL, kind, 0, Bytes.of(number));
        return heard().stream()
                .mapToInt(frame -> frame.body().at(1))
                .findFirst()
                .orElse(0);
    }

    List<Ddt2Frame> offer(String to, int session, String file, int size) {
        return block(to, session, 0, Bytes.of(size, size >> 8, size >> 16, 0).concat(Bytes.utf8(file)));
    }

    /** Sends a block, asks about it, and returns what came after that. */
    List<Ddt2Frame> block(String to, int session, int number, Bytes data) {
        send(to, session, Types.DATA, number, data);
        send(to, session, Types.ASK_ACK, 0, Bytes.of(number));
        return heard();
    }

    /** Sends a whole stream in one block, and returns what came after it. */
    List<Ddt2Frame> upload(String to, int kind, String file, Bytes stream) {
        int session = open(to, kind, 4);
        List<Ddt2Frame> answer = offer(to, session, file, stream.length());
        return answer.get(0).session() == Ddt2Frame.CHAT ? answer : block(to, session, 1, stream);
    }

    Map<String, String> ask(String to, Job job) throws MalformedException {
        send(to, Ddt2Frame.RPC, Types.REQUEST, 1, job.encode());
        return Job.decodePairs(heard().stream()
                .filter(frame -> frame.session() == Ddt2Frame.RPC)
                .findFirst()
                .orElseThrow()
                .text());
    }
}
