package radio.trellis.drats.internal.wire;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.common.MalformedException;
import radio.trellis.api.common.Zlib;
import radio.trellis.api.frame.Frame;

/** The form that leaves addresses, length and checksum to the AX.25 frame around it. docs/drats.md defines it. */
public final class Compact {
    public static final int HEADER = 5;

    /** Follows a classic frame, in the two bytes that D-RATS ignores, to say that its sender reads this form. */
    public static final Bytes OFFER = Bytes.latin1("c1");

    private static final int WHOLE = 0xF8;
    private static final int COMPRESSED = 0x01;
    private static final int RELAYED = 0x02;
    private static final int PIECE = 0xFC;
    private static final int PIECE_HEADER = 4;
    private static final int MAX_PIECES = 255;

    private Compact() {}

    public static boolean isCompact(Frame ui) {
        Bytes information = ui.uiInformation();
        return information.length() > PIECE_HEADER && information.at(0) >= WHOLE && information.at(0) <= PIECE;
    }

    public static boolean isPiece(Bytes information) {
        return information.at(0) == PIECE;
    }

    /** The frame's destination as an AX.25 address, if it is one letter for letter. */
    public static Optional<Callsign> address(String name) {
        return Callsign.tryParse(name).filter(call -> call.toString().equals(name));
    }

    /** The information field that {@code sender} transmits. */
    public static Bytes encode(Ddt2Frame frame, Callsign sender) {
        Optional<Bytes> packed = Classic.packed(frame);
        boolean relayed = !frame.source().equals(sender.toString());
        return Bytes.of(
                        WHOLE | (packed.isPresent() ? COMPRESSED : 0) | (relayed ? RELAYED : 0),
                        frame.session(),
                        frame.type(),
                        frame.sequence() >> Byte.SIZE,
                        frame.sequence())
                .concat(relayed ? Bytes.latin1(frame.source() + "~") : Bytes.EMPTY)
                .concat(packed.orElse(frame.body()));
    }

    public static Ddt2Frame decode(Frame ui, Bytes whole) throws MalformedException {
        if (whole.length() < HEADER || (whole.at(0) & ~(COMPRESSED | RELAYED)) != WHOLE) {
            throw new MalformedException("a compact D-RATS frame has no header");
        }
        String source = ui.source().toString();
        Bytes body = whole.slice(HEADER);
        if ((whole.at(0) & RELAYED) != 0) {
            int end = body.indexOf('~', 0);
            source = Classic.name(body.slice(0, Math.max(0, end)));
            body = body.slice(end + 1);
        }
        return new Ddt2Frame(
                source,
                ui.destination().toString(),
                whole.at(1),
                whole.at(2),
                Classic.number(whole, 3),
                (whole.at(0) & COMPRESSED) == 0 ? body : Zlib.inflate(body, Classic.MAX_BODY));
    }

    /** Information fields of at most {@code paclen} bytes; none if that would take too many. */
    public static List<Bytes> split(Bytes whole, int paclen, int serial) {
        if (whole.length() <= paclen) {
            return List.of(whole);
        }
        int room = paclen - PIECE_HEADER;
        int count = (whole.length() + room - 1) / room;
        return IntStream.range(0, count > MAX_PIECES ? 0 : count)
                .mapToObj(index -> Bytes.of(PIECE, serial, index, count)
                        .concat(whole.slice(index * room, Math.min(whole.length(), (index + 1) * room))))
                .toList();
    }

    /** Joins the pieces from one sender. A frame that lacks one is lost, like any other. */
    public static final class Joiner {
        private Bytes joined = Bytes.EMPTY;
        private int serial;
        private int next;

        public Optional<Bytes> add(Bytes piece) {
            if (piece.at(2) == 0) {
                joined = Bytes.EMPTY;
                serial = piece.at(1);
                next = 0;
            }
            if (piece.at(1) != serial || piece.at(2) != next || joined.length() > Deframer.MAX_FRAME) {
                return Optional.empty();
            }
            joined = joined.concat(piece.slice(PIECE_HEADER));
            next++;
            return next == piece.at(3) ? Optional.of(joined) : Optional.empty();
        }
    }
}
