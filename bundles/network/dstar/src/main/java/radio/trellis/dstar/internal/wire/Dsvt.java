package radio.trellis.dstar.internal.wire;

import java.util.List;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.MalformedException;

/** The header and voice datagrams of DExtra and G2, which differ in two bytes that nobody reads. */
public final class Dsvt {
    private static final Bytes TAG = Bytes.latin1("DSVT");

    public static final Dsvt DEXTRA = new Dsvt("0000");
    public static final Dsvt G2 = new Dsvt("1509");

    private static final int HEADER_LENGTH = 56;
    private static final int VOICE_LENGTH = 27;

    private final Bytes headerStart;
    private final Bytes voiceStart;

    private Dsvt(String flags) {
        headerStart = TAG.concat(Bytes.hex("1000" + flags + "20000102"));
        voiceStart = TAG.concat(Bytes.hex("2000" + flags + "20000102"));
    }

    public static boolean matches(Bytes datagram) {
        return datagram.length() >= VOICE_LENGTH && datagram.startsWith(TAG);
    }

    public static Piece decode(Bytes datagram) throws MalformedException {
        if (matches(datagram) && datagram.at(4) == 0x10 && datagram.length() == HEADER_LENGTH) {
            // Quirk: xlxd sends a wrong CRC on DPlus and ircDDBGateway checks none, so it is not checked.
            return new Piece(Piece.idAt(datagram, 12), Header.decode(datagram, 15), null);
        }
        // Quirk: DPlus's last frame is three bytes longer.
        if (matches(datagram) && datagram.at(4) == 0x20 && datagram.length() <= VOICE_LENGTH + 3) {
            return new Piece(Piece.idAt(datagram, 12), null, Voice.decode(datagram, 14, 15));
        }
        throw new MalformedException("a datagram that is neither a header nor voice");
    }

    public Bytes header(int id, Header header) {
        return Bytes.join(List.of(headerStart, Piece.idBytes(id), Bytes.of(0x80), header.withCrc()));
    }

    public Bytes voice(int id, Voice voice) {
        return Bytes.join(List.of(voiceStart, Piece.idBytes(id), Bytes.of(voice.numberByte()), voice.data()));
    }
}
