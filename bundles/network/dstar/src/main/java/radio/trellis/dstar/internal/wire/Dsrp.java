package radio.trellis.dstar.internal.wire;

import java.util.List;
import java.util.Optional;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.MalformedException;
import radio.trellis.api.frame.Fcs;

/** The datagrams between a repeater, such as MMDVMHost, and its gateway. */
public final class Dsrp {
    public static final int NOT_LINKED = 0;
    public static final int LINKING = 3;
    public static final int LINKED = 8;

    private static final Bytes TAG = Bytes.latin1("DSRP");
    private static final int HEADER = 0x20;
    private static final int VOICE = 0x21;
    private static final int BUSY_HEADER = 0x22;

    private Dsrp() {}

    /** Empty for a poll, and for other kinds that a gateway has no use for. */
    public static Optional<Piece> decode(Bytes datagram) throws MalformedException {
        if (datagram.length() <= TAG.length() || !datagram.startsWith(TAG)) {
            throw new MalformedException("a datagram that is not DSRP");
        }
        int type = datagram.at(4);
        if (type < HEADER || type > BUSY_HEADER) {
            return Optional.empty();
        }
        if (datagram.length() != (type == VOICE ? 21 : 49)) {
            throw new MalformedException("a DSRP datagram of the wrong length");
        }
        int id = Piece.idAt(datagram, 5);
        return Optional.of(
                type == VOICE
                        ? new Piece(id, null, Voice.decode(datagram, 7, 9))
                        : new Piece(id, Header.decode(Fcs.strip(datagram.slice(8)), 0), null));
    }

    /** Whether a datagram that decoded is from a radio heard while the repeater was sending something else. */
    public static boolean isBusy(Bytes datagram) {
        return datagram.at(4) == BUSY_HEADER;
    }

    public static boolean isPoll(Bytes datagram) {
        return datagram.at(4) == 0x0A;
    }

    public static Bytes header(int id, Header header) {
        return Bytes.join(List.of(TAG, Bytes.of(HEADER), Piece.idBytes(id), Bytes.of(0), header.withCrc()));
    }

    public static Bytes voice(int id, Voice voice) {
        return Bytes.join(
                List.of(TAG, Bytes.of(VOICE), Piece.idBytes(id), Bytes.of(voice.numberByte(), 0), voice.data()));
    }

    public static Bytes status(String text, int state, String reflector) {
        return Bytes.join(List.of(
                TAG,
                Bytes.of(0),
                Bytes.latin1(Calls.pad(text, SlowData.TEXT_LENGTH)),
                Bytes.of(state),
                Bytes.latin1(Calls.pad(reflector, Calls.LENGTH))));
    }
}
