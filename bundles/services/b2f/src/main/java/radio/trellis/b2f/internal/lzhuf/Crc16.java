package radio.trellis.b2f.internal.lzhuf;

import java.util.stream.IntStream;

/** CRC-16/XMODEM. */
final class Crc16 {
    private static final int POLYNOMIAL = 0x1021;
    private static final int[] TABLE = IntStream.range(0, 256).map(Crc16::entry).toArray();

    private Crc16() {}

    static int update(int crc, int value) {
        return (crc << 8 ^ TABLE[(crc >> 8 ^ value) & 0xFF]) & 0xFFFF;
    }

    private static int entry(int value) {
        int crc = value << 8;
        for (int bit = 0; bit < Byte.SIZE; bit++) {
            crc = crc << 1 ^ ((crc & 0x8000) == 0 ? 0 : POLYNOMIAL);
        }
        return crc & 0xFFFF;
    }
}
