package radio.trellis.dstar.internal.link;

import org.jspecify.annotations.Nullable;
import radio.trellis.api.common.Bytes;
import radio.trellis.dstar.internal.wire.Calls;
import radio.trellis.dstar.internal.wire.Piece;

/** A datagram from a gateway or a dongle, whatever its protocol. */
record Request(
        Kind kind,
        String call,
        char ownModule,
        char module,
        @Nullable Piece piece) {
    enum Kind {
        /** To be echoed. */
        HELLO,
        LINK,
        UNLINK,
        KEEP_ALIVE,
        STREAM
    }

    static Request of(Kind kind) {
        return new Request(kind, "", Calls.NO_MODULE, Calls.NO_MODULE, null);
    }

    static Request of(Piece piece) {
        return new Request(Kind.STREAM, "", Calls.NO_MODULE, Calls.NO_MODULE, piece);
    }

    /** The ten bytes that begin a link or an unlink in DExtra and DCS. */
    static Request linkOrUnlink(Bytes datagram) {
        char module = (char) datagram.at(9);
        return new Request(
                module == Calls.NO_MODULE ? Kind.UNLINK : Kind.LINK,
                Calls.base(datagram.slice(0, Calls.LENGTH).toLatin1()),
                (char) datagram.at(8),
                module,
                null);
    }

    static Bytes verdict(Bytes request, boolean accepted) {
        return request.slice(0, 10).concat(Bytes.latin1(accepted ? "ACK\0" : "NAK\0"));
    }
}
