package radio.trellis.dstar.internal.link;

import java.time.Duration;
import java.util.List;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.MalformedException;
import radio.trellis.dstar.internal.wire.Calls;
import radio.trellis.dstar.internal.wire.Dsvt;
import radio.trellis.dstar.internal.wire.Header;
import radio.trellis.dstar.internal.wire.Voice;

/** DExtra, whose control datagrams are told apart by their size. */
public final class DExtra extends LinkProtocol {
    private static final int WANTS_FAREWELL = 0x0B;

    @Override
    String name() {
        return "DExtra";
    }

    @Override
    String alias(String call) {
        return call;
    }

    @Override
    Duration keepAlivePeriod() {
        return Duration.ofSeconds(3);
    }

    @Override
    Request read(Bytes datagram) throws MalformedException {
        return switch (datagram.length()) {
            case 9 -> Request.of(Request.Kind.KEEP_ALIVE);
            case 11 -> Request.linkOrUnlink(datagram);
            default -> Request.of(Dsvt.decode(datagram));
        };
    }

    @Override
    Bytes answer(String call, Bytes request, boolean accepted) {
        // Quirk: another XRF reflector expects a link datagram in return, not an ACK.
        if (accepted && request.startsWith(Bytes.latin1("XRF")) && request.at(10) != WANTS_FAREWELL) {
            return Bytes.latin1(Calls.pad(call, Calls.LENGTH)).concat(Bytes.of(request.at(9), request.at(8), 0));
        }
        return Request.verdict(request, accepted);
    }

    @Override
    Bytes farewell(Link link, Bytes unlink) {
        return link.revision == WANTS_FAREWELL ? Bytes.latin1("DISCONNECTED") : Bytes.EMPTY;
    }

    @Override
    List<Bytes> keepAlives(String call, Link link) {
        return List.of(Bytes.latin1(Calls.pad(call, Calls.LENGTH) + "\0"));
    }

    @Override
    Bytes header(int id, Header header) {
        return Dsvt.DEXTRA.header(id, header);
    }

    @Override
    Bytes voice(int id, Header header, Voice voice, int count) {
        return Dsvt.DEXTRA.voice(id, voice);
    }
}
