package radio.trellis.cosi.internal.transport;

import java.util.Optional;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.MalformedException;

/** RFC 1006: TPDUs on a stream, each behind {@code 03 00} and a total length. */
public final class Tpkt {
    private static final int HEADER = 4;
    private static final int MAX_TPDU = 8192;

    private Bytes unread = Bytes.EMPTY;

    public static Bytes wrap(Bytes tpdu) {
        int length = tpdu.length() + HEADER;
        return Bytes.of(3, 0, length >> 8, length).concat(tpdu);
    }

    public void add(Bytes input) {
        unread = unread.concat(input);
    }

    public Optional<Bytes> next() throws MalformedException {
        if (!unread.isEmpty() && unread.at(0) != 3) {
            throw new MalformedException("the stream is not RFC 1006");
        }
        if (unread.length() < HEADER) {
            return Optional.empty();
        }
        int length = (unread.at(2) << 8) | unread.at(3);
        if (length <= HEADER || length > HEADER + MAX_TPDU) {
            throw new MalformedException("an RFC 1006 packet claims " + length + " bytes");
        }
        if (unread.length() < length) {
            return Optional.empty();
        }
        Bytes tpdu = unread.slice(HEADER, length);
        unread = unread.slice(length);
        return Optional.of(tpdu);
    }

    /** What has been added and is not yet a whole packet. */
    public Bytes unread() {
        return unread;
    }
}
