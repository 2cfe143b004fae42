package radio.trellis.dstar.internal.wire;

import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.MalformedException;
import radio.trellis.api.frame.Fcs;

/** The radio header that opens a transmission. */
public record Header(Bytes flags, String rpt2, String rpt1, String urCall, String myCall, String suffix) {
    public static final int LENGTH = 39;

    private static final Bytes NO_FLAGS = Bytes.of(0, 0, 0);

    public static Header of(String rpt2, String rpt1, String urCall, String myCall, String suffix) {
        return new Header(NO_FLAGS, rpt2, rpt1, urCall, myCall, suffix);
    }

    /** Reads the fields that start at an offset. The CRC after them is the caller's business. */
    public static Header decode(Bytes bytes, int at) throws MalformedException {
        String text = bytes.slice(at, at + LENGTH).toLatin1();
        String myCall = text.substring(27, 35);
        if (!Calls.isStation(myCall)) {
            throw new MalformedException("a header whose MYCALL is no callsign");
        }
        return new Header(
                bytes.slice(at, at + 3),
                text.substring(3, 11),
                text.substring(11, 19),
                text.substring(19, 27),
                myCall,
                text.substring(35));
    }

    public Bytes fields() {
        return flags.concat(Bytes.latin1(rpt2 + rpt1 + urCall + myCall + suffix));
    }

    public Bytes withCrc() {
        return Fcs.append(fields());
    }

    public Header via(String newRpt2, String newRpt1) {
        return new Header(flags, newRpt2, newRpt1, urCall, myCall, suffix);
    }

    /** As a repeater or a reflector's module takes it: that in RPT2, and its gateway in RPT1. */
    public Header towards(String repeater) {
        return via(repeater, Calls.field(repeater, Calls.GATEWAY));
    }
}
