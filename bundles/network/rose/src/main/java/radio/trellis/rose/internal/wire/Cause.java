package radio.trellis.rose.internal.wire;

import java.util.Locale;
import radio.trellis.api.common.Bytes;

/** Why a call was cleared or reset. The same code means one thing in a clear and another in a reset. */
public record Cause(int code, int diagnostic) {
    public static final int HUNG_UP = 0x00;
    public static final int BUSY = 0x01;
    public static final int INVALID_FACILITY = 0x03;
    public static final int CONGESTION = 0x05;
    public static final int OUT_OF_ORDER = 0x09;
    public static final int BARRED = 0x0B;
    public static final int NOT_OBTAINABLE = 0x0D;
    public static final int REMOTE_ERROR = 0x11;
    public static final int LOCAL_ERROR = 0x13;
    public static final int ABSENT = 0x39;

    public static final int RESET_REMOTE_ERROR = 0x03;
    public static final int RESET_LOCAL_ERROR = 0x05;
    public static final int RESET_CONGESTION = 0x07;

    public static final Cause NORMAL = of(HUNG_UP);
    public static final Cause LINK_FAILED = of(OUT_OF_ORDER);
    public static final Cause NO_ROUTE = of(NOT_OBTAINABLE);
    public static final Cause COLLISION = of(BUSY, Diagnostic.COLLISION);
    public static final Cause DATA_LOST = of(REMOTE_ERROR, Diagnostic.DATA_LOST);

    public static Cause of(int code) {
        return new Cause(code, 0);
    }

    public static Cause of(int code, Diagnostic diagnostic) {
        return new Cause(code, diagnostic.code());
    }

    /** From the two bytes after a packet's type. X.25 lets the second be left out. */
    public static Cause read(Bytes body) {
        return new Cause(body.isEmpty() ? 0 : body.at(0), body.length() < 2 ? 0 : body.at(1));
    }

    public Bytes encode() {
        return Bytes.of(code, diagnostic);
    }

    /** Whether a clear blames the path, so that another may do better. */
    public boolean blamesRoute() {
        // Quirk: Linux says "congestion" when the call has arrived and nobody listens for the callsign.
        return code == OUT_OF_ORDER
                || code == NOT_OBTAINABLE
                || (code == CONGESTION && diagnostic != Diagnostic.ROUTING.code());
    }

    /** As a clear. The words for 00 and 0D are those that FPAC's users know. */
    public String clearing() {
        return describe(
                switch (code) {
                    case HUNG_UP -> "Remote Station cleared connection";
                    case BUSY -> "Remote Station is busy";
                    case INVALID_FACILITY -> "Invalid facility";
                    case CONGESTION -> "Network congestion";
                    case OUT_OF_ORDER -> "A link is out of order";
                    case BARRED -> "Access barred";
                    case NOT_OBTAINABLE -> "No Route Opened for address specified";
                    case REMOTE_ERROR -> "Remote procedure error";
                    case LOCAL_ERROR -> "Local procedure error";
                    case ABSENT -> "Remote Station does not answer";
                    default -> "Unknown cause";
                });
    }

    public String resetting() {
        return describe(
                switch (code) {
                    case HUNG_UP -> "Remote Station reset connection";
                    case RESET_REMOTE_ERROR -> "Remote procedure error";
                    case RESET_LOCAL_ERROR -> "Local procedure error";
                    case RESET_CONGESTION -> "Network congestion";
                    default -> "Unknown cause";
                });
    }

    private String describe(String words) {
        return encode().toHex().toUpperCase(Locale.ROOT) + " - " + words
                + (diagnostic == 0 ? "" : " (" + Diagnostic.explain(diagnostic) + ")");
    }
}
