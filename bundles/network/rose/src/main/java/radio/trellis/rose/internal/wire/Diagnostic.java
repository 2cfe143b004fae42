package radio.trellis.rose.internal.wire;

import java.util.stream.Stream;

/** The diagnostic codes of X.25 and ISO 8208 that this switch sends or explains. */
public enum Diagnostic {
    NONE(0, ""),
    BAD_SEND_NUMBER(1, "invalid P(S)"),
    BAD_RECEIVE_NUMBER(2, "invalid P(R)"),
    NO_CALL(20, "no call on that channel"),
    UNEXPECTED_WHILE_CALLING(21, "packet out of place in call set-up"),
    UNEXPECTED_IN_CALL(23, "packet out of place in a call"),
    NO_RESET(27, "no reset to confirm"),
    UNKNOWN_PACKET(33, "unknown type of packet"),
    UNASSIGNED_CHANNEL(36, "packet on channel 0"),
    REJECT(37, "REJ is not offered"),
    TOO_SHORT(38, "packet too short"),
    TOO_LONG(39, "packet too long"),
    BAD_FORMAT(40, "not a modulo 8 packet"),
    RESTART_ON_CHANNEL(41, "restart on a call's channel"),
    NO_INTERRUPT(43, "no interrupt to confirm"),
    TIMER(48, "no progress in time"),
    CALL_TIMER(49, "no answer to the call in time"),
    RESET_TIMER(51, "no answer to a reset in time"),
    BAD_FACILITY_VALUE(66, "facility value not allowed"),
    BAD_CALLED_ADDRESS(67, "invalid called address"),
    BAD_CALLING_ADDRESS(68, "invalid calling address"),
    BAD_FACILITY_LENGTH(69, "invalid facility length"),
    NO_CHANNEL(71, "no free channel"),
    COLLISION(72, "call collision"),
    FACILITY_MISSING(76, "a callsign is missing"),
    /** Linux sends it with congestion when nobody listens, and with "not obtainable" for a loop. */
    ROUTING(120, "routing loop, or nobody listens"),
    SYSOP(122, "by the sysop"),
    DATA_LOST(233, "data may have been lost"),
    ABORTED(242, "broken off");

    private final int code;
    private final String words;

    Diagnostic(int code, String words) {
        this.code = code;
        this.words = words;
    }

    public static String explain(int code) {
        return Stream.of(values())
                .filter(known -> known.code == code)
                .map(known -> known.words)
                .findFirst()
                .orElse("diagnostic " + code);
    }

    public int code() {
        return code;
    }
}
