package radio.trellis.api.frame;

import java.util.stream.IntStream;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.MalformedException;

/** The frame check sequence of HDLC: CRC-16/X-25, sent low byte first. */
public final class Fcs {
    public static final int LENGTH = 2;

    private static final int POLYNOMIAL = 0x8408;
    private static final int[] REMAINDERS =
            IntStream.range(0, 256).map(Fcs::remainder).toArray();

    private Fcs() {}

    public static int of(Bytes frame) {
        int crc = 0xFFFF;
        for (int i = 0; i < frame.length(); i++) {
            crc = (crc >> Byte.SIZE) ^ REMAINDERS[(crc ^ frame.at(i)) & 0xFF];
        }
        return crc ^ 0xFFFF;
    }

    public static Bytes append(Bytes frame) {
        int fcs = of(frame);
        return frame.concat(Bytes.of(fcs, fcs >> 8));
    }

    /** Checks the FCS that ends {@code checked}, and returns what comes before it. */
    public static Bytes strip(Bytes checked) throws MalformedException {
        int end = checked.length() - LENGTH;
        if (end < 0) {
            throw new MalformedException("too short to hold a check sequence");
        }
        Bytes frame = checked.slice(0, end);
        if (of(frame) != (checked.at(end) | (checked.at(end + 1) << 8))) {
            throw new MalformedException("wrong check sequence");
        }
        return frame;
    }

    private static int remainder(int octet) {
        int crc = octet;
        for (int bit = 0; bit < Byte.SIZE; bit++) {
            crc = (crc >> 1) ^ (POLYNOMIAL & -(crc & 1));
        }
        return crc;
    }
}
