package radio.trellis.drats.internal.wire;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.MalformedException;
import radio.trellis.api.common.Zlib;

/** Frames as D-RATS writes them: {@code [SOB]}, an escaped header and body, {@code [EOB]}. */
public final class Classic {
    public static final String START = "[SOB]";
    public static final String END = "[EOB]";
    public static final int MAX_BODY = 32 * 1024;

    /** The markers and the header, with each of its numbers escaped. */
    public static final int MAX_OVERHEAD = 43;

    private static final int HEADER = 25;
    private static final int CHECKSUM_AT = 5;
    private static final int SOURCE_AT = 9;
    private static final int PLAIN = 0x22;
    private static final int COMPRESSED = 0xDD;
    private static final int SHORTEST_WORTH_COMPRESSING = 32;
    private static final char ESCAPE = '=';
    private static final int SHIFT = 64;
    private static final Bytes RESERVED = Bytes.hex("00 11 13 1A 3D 84 C0 DB E7 FD FE FF");

    /**
     * Quirk: D-RATS does not escape these, yet it ends a frame at a marker in its body, and cuts what looks like a
     * position out of a frame that has half arrived.
     */
    private static final List<String> MISREAD = List.of(START, END, "$GP", "$$CRC");

    private Classic() {}

    public static Bytes encode(Ddt2Frame frame) {
        if (frame.isSentence()) {
            return frame.body();
        }
        Optional<Bytes> packed = packed(frame);
        Bytes body = packed.orElse(frame.body());
        ByteBuffer raw = ByteBuffer.allocate(HEADER + body.length())
                .put((byte) (packed.isPresent() ? COMPRESSED : PLAIN))
                .putShort((short) frame.sequence())
                .put((byte) frame.session())
                .put((byte) frame.type())
                .putShort((short) 0)
                .putShort((short) body.length())
                .put(padded(frame.source()))
                .put(padded(frame.destination()))
                .put(body.toBuffer());
        raw.putShort(CHECKSUM_AT, (short) checksum(raw.array()));
        return Bytes.latin1(START + escape(Bytes.copyOf(raw.array()).toLatin1()) + END);
    }

    /** Reads what lies between the markers, a character a byte. */
    public static Ddt2Frame decode(String escaped) throws MalformedException {
        Bytes raw = unescape(escaped);
        if (raw.length() < HEADER) {
            throw new MalformedException("a D-RATS frame is shorter than its header");
        }
        if (raw.at(0) != PLAIN && raw.at(0) != COMPRESSED) {
            throw new MalformedException("a D-RATS frame is neither plain nor compressed");
        }
        byte[] zeroed = raw.toArray();
        Arrays.fill(zeroed, CHECKSUM_AT, CHECKSUM_AT + 2, (byte) 0);
        if (checksum(zeroed) != number(raw, CHECKSUM_AT)) {
            throw new MalformedException("a D-RATS frame has the wrong checksum");
        }
        Bytes body = raw.slice(HEADER);
        return new Ddt2Frame(
                name(raw.slice(SOURCE_AT, SOURCE_AT + Ddt2Frame.NAME_LENGTH)),
                name(raw.slice(SOURCE_AT + Ddt2Frame.NAME_LENGTH, HEADER)),
                raw.at(3),
                raw.at(4),
                number(raw, 1),
                raw.at(0) == COMPRESSED ? Zlib.inflate(body, MAX_BODY) : body);
    }

    /** How many of the first bytes of some data are sure to take no more than {@code room} once escaped. */
    public static int fitting(Bytes data, int room) {
        int count = 0;
        for (int used = 0; count < data.length(); count++) {
            int octet = data.at(count);
            used += isReserved(octet) || octet == '[' || octet == '$' ? 2 : 1;
            if (used > room) {
                break;
            }
        }
        return count;
    }

    /** The body compressed, if that is worth it. Chat stays readable to anybody who listens. */
    static Optional<Bytes> packed(Ddt2Frame frame) {
        // Quirk: the real ratflector encodes each frame afresh, and would leave the marker unescaped.
        if (frame.body().toLatin1().contains(END)) {
            return Optional.of(Zlib.deflate(frame.body()));
        }
        if (frame.session() == Ddt2Frame.CHAT || frame.body().length() < SHORTEST_WORTH_COMPRESSING) {
            return Optional.empty();
        }
        return Optional.of(Zlib.deflate(frame.body()))
                .filter(packed ->
                        escape(packed.toLatin1()).length() < frame.body().length());
    }

    static int number(Bytes bytes, int at) {
        return (bytes.at(at) << Byte.SIZE) | bytes.at(at + 1);
    }

    static String name(Bytes field) throws MalformedException {
        String name = field.toLatin1().replace("~", "");
        if (name.isBlank()
                || name.length() > Ddt2Frame.NAME_LENGTH
                || name.chars().anyMatch(letter -> letter < ' ' || letter > '~')) {
            throw new MalformedException("a D-RATS station's name is not one to eight ASCII characters");
        }
        return name;
    }

    /** CRC-16/XMODEM. */
    private static int checksum(byte[] bytes) {
        int crc = 0;
        for (byte octet : bytes) {
            crc ^= (octet & 0xFF) << Byte.SIZE;
            for (int bit = 0; bit < Byte.SIZE; bit++) {
                crc = ((crc << 1) ^ ((crc & 0x8000) == 0 ? 0 : 0x1021)) & 0xFFFF;
            }
        }
        return crc;
    }

    private static byte[] padded(String name) {
        return Bytes.latin1(name + "~".repeat(Ddt2Frame.NAME_LENGTH - name.length()))
                .toArray();
    }

    private static boolean isReserved(int octet) {
        return RESERVED.indexOf(octet, 0) >= 0;
    }

    private static boolean wouldBeMisread(String raw, int at) {
        return (raw.charAt(at) == '[' || raw.charAt(at) == '$')
                && MISREAD.stream().anyMatch(text -> raw.startsWith(text, at));
    }

    private static String escape(String raw) {
        StringBuilder escaped = new StringBuilder();
        for (int i = 0; i < raw.length(); i++) {
            char octet = raw.charAt(i);
            if (isReserved(octet) || wouldBeMisread(raw, i)) {
                escaped.append(ESCAPE).append((char) ((octet + SHIFT) & 0xFF));
            } else {
                escaped.append(octet);
            }
        }
        return escaped.toString();
    }

    private static Bytes unescape(String escaped) throws MalformedException {
        ByteBuffer raw = ByteBuffer.allocate(escaped.length());
        boolean shifted = false;
        for (int i = 0; i < escaped.length(); i++) {
            char octet = escaped.charAt(i);
            if (shifted || octet != ESCAPE) {
                raw.put((byte) (shifted ? octet - SHIFT : octet));
            }
            shifted = !shifted && octet == ESCAPE;
        }
        if (shifted) {
            throw new MalformedException("a D-RATS frame ends in an escape");
        }
        return Bytes.drain(raw.flip());
    }
}
