package radio.trellis.dstar.internal.link;

import java.time.Duration;
import java.util.List;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.MalformedException;
import radio.trellis.dstar.internal.wire.Calls;
import radio.trellis.dstar.internal.wire.Dsvt;
import radio.trellis.dstar.internal.wire.Header;
import radio.trellis.dstar.internal.wire.Voice;

/** DPlus: a login to the whole reflector, then DExtra's datagrams behind a length. */
public final class DPlus extends LinkProtocol {
    private static final Bytes CONNECT = Bytes.hex("0500180001");
    private static final Bytes DISCONNECT = Bytes.hex("0500180000");
    private static final Bytes LOGIN = Bytes.hex("1cc00400");
    private static final Bytes KEEP_ALIVE = Bytes.hex("036000");
    private static final Bytes END = Bytes.hex("55c87a555555555555555555251ac6");

    @Override
    String name() {
        return "DPlus";
    }

    @Override
    String alias(String call) {
        return withPrefix("REF", call);
    }

    @Override
    Duration keepAlivePeriod() {
        return Duration.ofSeconds(1);
    }

    @Override
    Request read(Bytes datagram) throws MalformedException {
        if (datagram.equals(CONNECT)) {
            return Request.of(Request.Kind.HELLO);
        } else if (datagram.equals(DISCONNECT)) {
            return Request.of(Request.Kind.UNLINK);
        } else if (datagram.equals(KEEP_ALIVE)) {
            return Request.of(Request.Kind.KEEP_ALIVE);
        } else if (datagram.length() == 28 && datagram.startsWith(LOGIN)) {
            return new Request(
                    Request.Kind.LINK,
                    Calls.base(datagram.slice(4, 12).toLatin1()),
                    Calls.NO_MODULE,
                    Calls.NO_MODULE,
                    null);
        }
        return Request.of(Dsvt.decode(datagram.slice(Math.min(2, datagram.length()))));
    }

    @Override
    Bytes answer(String call, Bytes request, boolean accepted) {
        return Bytes.hex("08c00400").concat(Bytes.latin1(accepted ? "OKRW" : "BUSY"));
    }

    @Override
    Bytes farewell(Link link, Bytes unlink) {
        return DISCONNECT;
    }

    @Override
    List<Bytes> keepAlives(String call, Link link) {
        return List.of(KEEP_ALIVE);
    }

    @Override
    Bytes header(int id, Header header) {
        return framed(Dsvt.DEXTRA.header(id, header));
    }

    @Override
    Bytes voice(int id, Header header, Voice voice, int count) {
        if (!voice.last()) {
            return framed(Dsvt.DEXTRA.voice(id, voice));
        }
        byte[] last =
                Dsvt.DEXTRA.voice(id, new Voice(voice.number(), true, END)).toArray();
        last[6] = (byte) 0x81;
        return framed(Bytes.copyOf(last));
    }

    private static Bytes framed(Bytes body) {
        return Bytes.of(body.length() + 2, 0x80).concat(body);
    }
}
