package radio.trellis.api.frame;

import java.util.List;

/** The kinds of AX.25 frame. */
public enum FrameType {
    I(0x00),
    RR(0x01),
    RNR(0x05),
    REJ(0x09),
    SREJ(0x0D),
    SABME(0x6F),
    SABM(0x2F),
    DISC(0x43),
    DM(0x0F),
    UA(0x63),
    FRMR(0x87),
    UI(0x03),
    XID(0xAF),
    TEST(0xE3),
    /** An unnumbered frame that AX.25 does not define. */
    UNKNOWN(0xEF);

    private static final List<FrameType> ALL = List.of(values());

    private final int code;

    FrameType(int code) {
        this.code = code;
    }

    /** The type that the first octet of a control field names, at either modulus. */
    public static FrameType of(int control) {
        if ((control & 0x01) == 0) {
            return I;
        }
        int bits = (control & 0x03) == 0x01 ? control & 0x0F : control & 0xEF;
        for (FrameType type : ALL) {
            if (type.code == bits) {
                return type;
            }
        }
        return UNKNOWN;
    }

    public boolean isSupervisory() {
        return (code & 0x03) == 0x01;
    }

    public boolean isUnnumbered() {
        return (code & 0x03) == 0x03;
    }

    public boolean hasPid() {
        return this == I || this == UI;
    }

    int code() {
        return code;
    }
}
