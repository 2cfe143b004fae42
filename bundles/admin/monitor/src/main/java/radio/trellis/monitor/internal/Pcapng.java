package radio.trellis.monitor.internal;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.port.Port;

/** The blocks of pcapng 1.0, which unlike plain pcap has room for a frame's port and direction. */
final class Pcapng {
    /** The type and the length that each block starts with. */
    static final int HEADER = 8;

    static final int INTERFACE = 1;
    static final int PACKET = 6;

    private static final int SECTION = 0x0A0D0D0A;
    private static final int BYTE_ORDER_MARK = 0x1A2B3C4D;
    private static final short LINKTYPE_AX25 = 3;
    private static final int NAME_OPTION = 2;
    private static final int FLAGS_OPTION = 2;
    private static final int APPLICATION_OPTION = 4;
    private static final int INBOUND = 1;
    private static final int OUTBOUND = 2;
    private static final int VERSION_AT = 12;
    private static final int NAME_LENGTH_AT = 18;
    private static final int ROOM_FOR_FIELDS = 64;

    private Pcapng() {}

    /** Always the same bytes, by which a capture is known as ours. */
    static ByteBuffer section() {
        ByteBuffer block = start(SECTION, 0)
                .putInt(BYTE_ORDER_MARK)
                .putShort((short) 1)
                .putShort((short) 0)
                .putLong(-1);
        return finish(block, APPLICATION_OPTION, Bytes.utf8("Trellis"));
    }

    /** Whether the start of a file is that of a later version of the format. */
    static boolean isNewer(byte[] start) {
        ByteBuffer block = ByteBuffer.wrap(start).order(ByteOrder.LITTLE_ENDIAN);
        return start.length >= VERSION_AT + Integer.BYTES
                && block.getInt(0) == SECTION
                && block.getInt(HEADER) == BYTE_ORDER_MARK
                && block.getInt(VERSION_AT) != section().getInt(VERSION_AT);
    }

    static ByteBuffer port(String name) {
        Bytes encoded = Bytes.utf8(name);
        ByteBuffer block = start(INTERFACE, encoded.length())
                .putShort(LINKTYPE_AX25)
                .putShort((short) 0)
                .putInt(Port.MAX_FRAME);
        return finish(block, NAME_OPTION, encoded);
    }

    /** The name in a block that {@link #port} made. */
    static String portName(ByteBuffer block) {
        int start = NAME_LENGTH_AT + Short.BYTES;
        int length = block.limit() < start ? 0 : Math.min(block.getChar(NAME_LENGTH_AT), block.limit() - start);
        return length == 0
                ? ""
                : StandardCharsets.UTF_8.decode(block.slice(start, length)).toString();
    }

    static ByteBuffer packet(int portIndex, Instant time, boolean sent, Bytes frame) {
        long micros = ChronoUnit.MICROS.between(Instant.EPOCH, time);
        ByteBuffer block = start(PACKET, frame.length())
                .putInt(portIndex)
                .putInt((int) (micros >>> Integer.SIZE))
                .putInt((int) micros)
                .putInt(frame.length())
                .putInt(frame.length());
        return finish(putPadded(block, frame), FLAGS_OPTION, Bytes.of(sent ? OUTBOUND : INBOUND, 0, 0, 0));
    }

    static ByteBuffer allocate(int length) {
        return ByteBuffer.allocate(length).order(ByteOrder.LITTLE_ENDIAN);
    }

    private static ByteBuffer start(int type, int contentLength) {
        return allocate(ROOM_FOR_FIELDS + contentLength).putInt(type).putInt(0);
    }

    /** Adds the block's one option, the end of the options, and its length at both ends. */
    private static ByteBuffer finish(ByteBuffer block, int option, Bytes value) {
        putPadded(block.putShort((short) option).putShort((short) value.length()), value)
                .putInt(0);
        int length = block.position() + Integer.BYTES;
        return block.putInt(length).putInt(Integer.BYTES, length).flip();
    }

    private static ByteBuffer putPadded(ByteBuffer block, Bytes bytes) {
        return block.put(bytes.toBuffer()).put(new byte[-bytes.length() & 3]);
    }
}
