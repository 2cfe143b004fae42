package radio.trellis.rose.internal.wire;

import java.util.List;
import java.util.Locale;

/** The kinds of X.25 packet, modulo 8. */
public enum PacketType {
    DATA(0x00, 0x01),
    RR(0x01, 0x1F),
    RNR(0x05, 0x1F),
    REJ(0x09, 0x1F),
    CALL_REQUEST(0x0B, 0xFF),
    CALL_ACCEPTED(0x0F, 0xFF),
    CLEAR_REQUEST(0x13, 0xFF),
    CLEAR_CONFIRMATION(0x17, 0xFF),
    RESET_REQUEST(0x1B, 0xFF),
    RESET_CONFIRMATION(0x1F, 0xFF),
    INTERRUPT(0x23, 0xFF),
    INTERRUPT_CONFIRMATION(0x27, 0xFF),
    DIAGNOSTIC(0xF1, 0xFF),
    RESTART_REQUEST(0xFB, 0xFF),
    RESTART_CONFIRMATION(0xFF, 0xFF),
    UNKNOWN(0x00, 0x00);

    private static final List<PacketType> ALL = List.of(values());

    private final int code;
    private final int mask;

    PacketType(int code, int mask) {
        this.code = code;
        this.mask = mask;
    }

    static PacketType of(int octet) {
        for (PacketType type : ALL) {
            if ((octet & type.mask) == type.code) {
                return type;
            }
        }
        return UNKNOWN;
    }

    int code() {
        return code;
    }

    public String words() {
        return name().length() <= 3 ? name() : name().toLowerCase(Locale.ROOT).replace('_', ' ');
    }
}
