package radio.trellis.dstar.internal.wire;

import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.MalformedException;

/** 20 ms of a transmission: nine bytes of voice, which are never decoded, and three of slow data. */
public record Voice(int number, boolean last, Bytes data) {
    public static final int CYCLE = 21;
    public static final int LENGTH = 12;

    private static final int LAST = 0x40;
    private static final Bytes END = Bytes.hex("55555555c87a000000000000");

    public static Voice end(int number) {
        return new Voice(number % CYCLE, true, END);
    }

    public static Voice decode(Bytes bytes, int numberAt, int dataAt) throws MalformedException {
        boolean last = (bytes.at(numberAt) & LAST) != 0;
        int number = bytes.at(numberAt) & ~LAST;
        // Quirk: xlxd's last frame may skip a number, and so pass 20.
        if (number >= CYCLE && !last) {
            throw new MalformedException("a frame numbered above 20");
        }
        return new Voice(number % CYCLE, last, bytes.slice(dataAt, dataAt + LENGTH));
    }

    public int numberByte() {
        return last ? number | LAST : number;
    }
}
