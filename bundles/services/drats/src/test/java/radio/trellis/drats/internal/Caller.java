package radio.trellis.drats.internal;

import java.time.Duration;
import java.util.List;
import radio.trellis.api.common.Bytes;
import radio.trellis.drats.internal.wire.Classic;
import radio.trellis.drats.internal.wire.Ddt2Frame;
import radio.trellis.drats.internal.wire.Deframer;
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

    /** Sends a whole stream in one block, and returns what came after it. */
    List<Ddt2Frame> upload(String to, int kind, String file, Bytes stream) {
        send(to, Ddt2Frame.CONTROL, kind, 0, Bytes.of(4));
        int session = heard().get(0).body().at(1);
        send(
                to,
                session,
                Types.DATA,
                0,
                Bytes.of(stream.length(), stream.length() >> 8, 0, 0).concat(Bytes.utf8(file)));
        send(to, session, Types.ASK_ACK, 0, Bytes.of(0));
        List<Ddt2Frame> answer = heard();
        if (answer.get(0).session() == Ddt2Frame.CHAT) {
            return answer;
        }
        send(to, session, Types.DATA, 1, stream);
        send(to, session, Types.ASK_ACK, 0, Bytes.of(1));
        return heard();
    }
}
