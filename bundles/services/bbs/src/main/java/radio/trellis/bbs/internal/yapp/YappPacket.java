package radio.trellis.bbs.internal.yapp;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.MalformedException;

/**
 * A packet of YAPP (WA7MBL), with the checksum and resume additions known as YappC.
 *
 * <pre>
 * SI  --&gt;  &lt;-- RR      HD --&gt;  &lt;-- RF, RT (with checksums), RE (resume) or NR
 * DT ... EF  --&gt;  &lt;-- AF      ET  --&gt;  &lt;-- AT                  CN at any time, then CA
 * </pre>
 *
 * @param code the second byte: which of its kind it is, or a length
 */
public record YappPacket(int kind, int code, Bytes content) {
    static final int HEADER = 0x01;
    static final int DATA = 0x02;
    static final int END_OF_FILE = 0x03;
    static final int END = 0x04;
    static final int INIT = 0x05;
    static final int ACK = 0x06;
    static final int TEXT = 0x10;
    static final int NAK = 0x15;
    static final int CANCEL = 0x18;

    static final int READY = 1;
    static final int SEND_FILE = 2;
    static final int GOT_FILE = 3;
    static final int GOT_END = 4;
    static final int CANCELLED = 5;
    static final int SEND_WITH_CHECKSUMS = 6;

    private static final int MAX_TEXT = 255;

    /** The packet that the input starts with, if it is whole. A data packet's content ends with any checksum. */
    static Optional<YappPacket> first(Bytes input, boolean checksums) throws MalformedException {
        if (input.isEmpty()) {
            return Optional.empty();
        }
        int code = input.length() > 1 ? input.at(1) : 0;
        int length = switch (input.at(0)) {
            case END_OF_FILE, END, INIT, ACK -> 0;
            case HEADER, TEXT, NAK, CANCEL -> code;
            case DATA -> (code == 0 ? 256 : code) + (checksums ? 1 : 0);
            default -> throw new MalformedException("that is not YAPP");
        };
        return input.length() < 2 + length
                ? Optional.empty()
                : Optional.of(new YappPacket(input.at(0), code, input.slice(2, 2 + length)));
    }

    static Bytes withText(int kind, String text) {
        Bytes content = Bytes.latin1(text.substring(0, Math.min(text.length(), MAX_TEXT)));
        return Bytes.of(kind, content.length()).concat(content);
    }

    static int checksum(Bytes data) {
        return IntStream.range(0, data.length()).map(data::at).sum() & 0xFF;
    }

    boolean isAck(int which) {
        return kind == ACK && code == which;
    }

    List<String> fields() {
        return List.of(content.toLatin1().split("\0", -1));
    }
}
