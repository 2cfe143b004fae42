package radio.trellis.rose.internal.wire;

import java.util.List;
import radio.trellis.api.common.Bytes;

/**
 * What a call request says.
 *
 * @param serial the number by which a switch knows a call that has come round in a loop
 * @param body the packet after its header, which passes through a transit switch as it came
 */
public record CallRequest(Party called, Party calling, Mode mode, int serial, Bytes body) {
    private static final int TEN_DIGITS_EACH = 0xAA;
    private static final int FACILITIES_LENGTH_AT = 1 + 2 * RoseAddress.LENGTH;

    /** X.25 allows 255 bytes of facilities and 128 of user data. */
    private static final int MAX_BODY = FACILITIES_LENGTH_AT + 1 + 255 + 128;

    public static CallRequest of(Party called, Party calling, Mode mode, int serial) {
        Bytes facilities = Facilities.encode(called, calling, mode, serial);
        Bytes body = Bytes.join(List.of(
                Bytes.of(TEN_DIGITS_EACH),
                called.address().encode(),
                calling.address().encode(),
                Bytes.of(facilities.length()),
                facilities));
        return new CallRequest(called, calling, mode, serial, body);
    }

    public static CallRequest decode(Bytes body) throws Violation {
        if (!body.isEmpty() && body.at(0) != TEN_DIGITS_EACH) {
            boolean calledFits = (body.at(0) & 0x0F) == (TEN_DIGITS_EACH & 0x0F);
            throw error(calledFits ? Diagnostic.BAD_CALLING_ADDRESS : Diagnostic.BAD_CALLED_ADDRESS);
        }
        if (body.length() <= FACILITIES_LENGTH_AT) {
            throw error(Diagnostic.TOO_SHORT);
        }
        if (body.length() > MAX_BODY) {
            throw error(Diagnostic.TOO_LONG);
        }
        RoseAddress called = RoseAddress.read(body, 1).orElseThrow(() -> error(Diagnostic.BAD_CALLED_ADDRESS));
        RoseAddress calling =
                RoseAddress.read(body, 1 + RoseAddress.LENGTH).orElseThrow(() -> error(Diagnostic.BAD_CALLING_ADDRESS));
        int end = FACILITIES_LENGTH_AT + 1 + body.at(FACILITIES_LENGTH_AT);
        if (end > body.length()) {
            throw error(Diagnostic.BAD_FACILITY_LENGTH);
        }
        Facilities facilities = Facilities.decode(body.slice(FACILITIES_LENGTH_AT + 1, end));
        return new CallRequest(
                facilities.called(called), facilities.calling(calling), facilities.mode(), facilities.serial(), body);
    }

    /** Equal for two requests if one is the other come round again. */
    public String fingerprint() {
        return serial + " " + calling + " " + called;
    }

    @Override
    public String toString() {
        return calling + " to " + called;
    }

    private static Violation error(Diagnostic diagnostic) {
        return new Violation(Cause.LOCAL_ERROR, diagnostic);
    }
}
