package radio.trellis.dstar.internal.link;

import java.time.Duration;
import java.util.List;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.MalformedException;
import radio.trellis.dstar.internal.wire.Calls;
import radio.trellis.dstar.internal.wire.Header;
import radio.trellis.dstar.internal.wire.Piece;
import radio.trellis.dstar.internal.wire.Voice;

/** DCS, which repeats the header in every frame. */
public final class Dcs extends LinkProtocol {
    private static final Bytes TAG = Bytes.latin1("0001");
    private static final Bytes TAIL = Bytes.hex("010021" + "00".repeat(36));

    @Override
    String name() {
        return "DCS";
    }

    @Override
    String alias(String call) {
        return withPrefix("DCS", call);
    }

    @Override
    Duration keepAlivePeriod() {
        return Duration.ofSeconds(1);
    }

    @Override
    Request read(Bytes datagram) throws MalformedException {
        int length = datagram.length();
        if (length >= 100 && datagram.startsWith(TAG)) {
            // Quirk: ircDDBGateway sends the rest of the transmission that asked for the link with a blank header.
            Header header = datagram.at(31) == ' ' ? null : Header.decode(datagram, 4);
            return Request.of(new Piece(Piece.idAt(datagram, 43), header, Voice.decode(datagram, 45, 46)));
        }
        return switch (length) {
            case 9, 15, 17, 22 -> Request.of(Request.Kind.KEEP_ALIVE);
            case 11, 19, 519 -> Request.linkOrUnlink(datagram);
            default -> throw new MalformedException("a datagram that is not DCS");
        };
    }

    @Override
    Bytes answer(String call, Bytes request, boolean accepted) {
        return Request.verdict(request, accepted);
    }

    @Override
    Bytes farewell(Link link, Bytes unlink) {
        return Request.verdict(unlink, false);
    }

    @Override
    List<Bytes> keepAlives(String call, Link link) {
        return List.of(
                Bytes.latin1(Calls.pad(call, Calls.LENGTH) + "\0"),
                Bytes.latin1(Calls.field(call, link.module) + " " + Calls.field(link.call, link.ownModule)
                        + link.ownModule + "\n\0  "));
    }

    @Override
    Bytes header(int id, Header header) {
        return Bytes.EMPTY;
    }

    @Override
    Bytes voice(int id, Header header, Voice voice, int count) {
        return Bytes.join(List.of(
                TAG,
                header.fields(),
                Piece.idBytes(id),
                Bytes.of(voice.numberByte()),
                voice.data(),
                Bytes.of(count, count >> 8, count >> 16),
                TAIL));
    }
}
