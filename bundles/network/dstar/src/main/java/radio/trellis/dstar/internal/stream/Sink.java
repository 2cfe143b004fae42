package radio.trellis.dstar.internal.stream;

import java.net.InetSocketAddress;
import java.util.function.Consumer;
import java.util.function.Function;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.socket.UdpSocket;
import radio.trellis.dstar.internal.wire.Dsvt;
import radio.trellis.dstar.internal.wire.Header;
import radio.trellis.dstar.internal.wire.Voice;

/** Takes a transmission's frames, in order. The last frame always comes. */
@FunctionalInterface
public interface Sink {
    /** The transmission goes nowhere. */
    Sink NONE = voice -> {};

    void frame(Voice voice);

    default Sink and(Sink other) {
        return voice -> {
            frame(voice);
            other.frame(voice);
        };
    }

    /** Sends a header now and again before each sync frame, for whoever missed it, and the frames as they come. */
    static Sink sending(Bytes header, Function<Voice, Bytes> encode, Consumer<Bytes> out) {
        out.accept(header);
        out.accept(header);
        return voice -> {
            out.accept(encode.apply(voice));
            if (voice.number() == Voice.CYCLE - 1 && !voice.last()) {
                out.accept(header);
            }
        };
    }

    static Sink g2(UdpSocket socket, InetSocketAddress to, int id, Header header) {
        return sending(Dsvt.G2.header(id, header), voice -> Dsvt.G2.voice(id, voice), bytes -> socket.send(bytes, to));
    }
}
