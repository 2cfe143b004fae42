package radio.trellis.dstar.internal;

import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.Endpoint;
import radio.trellis.api.common.MalformedException;
import radio.trellis.api.socket.UdpSocket;
import radio.trellis.dstar.internal.wire.Addresses;
import radio.trellis.dstar.internal.wire.Calls;
import radio.trellis.dstar.internal.wire.Dsrp;
import radio.trellis.dstar.internal.wire.Dsvt;
import radio.trellis.dstar.internal.wire.Header;
import radio.trellis.dstar.internal.wire.Piece;
import radio.trellis.dstar.internal.wire.Voice;
import radio.trellis.testkit.Simulation;

/** A UDP socket that a test drives: a repeater, a gateway, a dongle or a reflector. */
final class Script {
    final List<Bytes> received = new ArrayList<>();

    private final Simulation world;
    private final UdpSocket socket;
    private final InetSocketAddress far;

    Script(Simulation world, int port, int farPort) {
        this(world, new Endpoint("127.0.0.1", port), farPort);
    }

    Script(Simulation world, Endpoint own, int farPort) {
        this.world = world;
        this.far = Addresses.parse("127.0.0.1:" + farPort);
        this.socket = world.node("Q0TST").scope().bindUdp(own, (datagram, from) -> received.add(datagram));
    }

    static Voice frame(int index) {
        return new Voice(index % Voice.CYCLE, false, Bytes.latin1(Calls.pad("voice " + index, Voice.LENGTH)));
    }

    /** What {@link #talk} sends. */
    static List<Voice> speech(int frames) {
        return Stream.concat(IntStream.range(0, frames).mapToObj(Script::frame), Stream.of(Voice.end(frames)))
                .toList();
    }

    void send(Bytes datagram) {
        socket.send(datagram, far);
        world.settle();
    }

    void send(String text) {
        send(Bytes.latin1(text));
    }

    /** As a repeater, a whole transmission, with something done before each frame. */
    void talk(Header header, int frames, IntConsumer meanwhile) {
        int id = world.newRandom().nextInt(1, 0x10000);
        send(Dsrp.header(id, header));
        List<Voice> speech = speech(frames);
        for (int i = 0; i < speech.size(); i++) {
            meanwhile.accept(i);
            world.runFor(Duration.ofMillis(20));
            send(Dsrp.voice(id, speech.get(i)));
        }
    }

    List<Bytes> take() {
        List<Bytes> taken = List.copyOf(received);
        received.clear();
        return taken;
    }

    List<Piece> pieces() {
        List<Piece> pieces = new ArrayList<>();
        try {
            for (Bytes datagram : received) {
                if (Dsvt.matches(datagram)) {
                    pieces.add(Dsvt.decode(datagram));
                } else if (datagram.startsWith(Bytes.latin1("DSRP"))) {
                    Dsrp.decode(datagram).ifPresent(pieces::add);
                }
            }
        } catch (MalformedException e) {
            throw new AssertionError(e);
        }
        return pieces;
    }

    List<Header> headers() {
        return pieces().stream()
                .flatMap(piece -> Stream.ofNullable(piece.header()))
                .distinct()
                .toList();
    }

    /** The frames received since this was last asked. */
    List<Voice> takeVoice() {
        List<Voice> voice = pieces().stream()
                .flatMap(piece -> Stream.ofNullable(piece.voice()))
                .toList();
        received.clear();
        return voice;
    }

    String status() {
        return received.stream()
                .filter(datagram -> datagram.startsWith(Bytes.latin1("DSRP\0")))
                .map(datagram -> datagram.slice(5, 25).toLatin1().strip())
                .reduce("", (earlier, later) -> later);
    }
}
