package radio.trellis.rose.internal.wire;

import java.util.Optional;
import java.util.regex.Pattern;
import radio.trellis.api.common.Bytes;

/** A switch's address: a network code (DNIC) of four digits, and six local ones. */
public record RoseAddress(String digits) {
    /** Bytes on the wire, two digits in each. */
    public static final int LENGTH = 5;

    private static final int DNIC_DIGITS = 4;
    private static final Pattern TEN_DIGITS = Pattern.compile("[0-9]{10}");

    public RoseAddress {
        if (!TEN_DIGITS.matcher(digits).matches()) {
            throw new IllegalArgumentException(
                    "'" + digits + "' is not a ROSE address: use ten digits, such as 3100609010");
        }
    }

    static Optional<RoseAddress> read(Bytes bytes, int offset) {
        String digits = bytes.slice(offset, offset + LENGTH).toHex();
        return TEN_DIGITS.matcher(digits).matches() ? Optional.of(new RoseAddress(digits)) : Optional.empty();
    }

    /** Reads ten digits, or six in this address's network. */
    public RoseAddress resolve(String typed) {
        return new RoseAddress(typed.matches("[0-9]{6}") ? dnic() + typed : typed);
    }

    public String dnic() {
        return digits.substring(0, DNIC_DIGITS);
    }

    public String local() {
        return digits.substring(DNIC_DIGITS);
    }

    Bytes encode() {
        return Bytes.hex(digits);
    }

    @Override
    public String toString() {
        return digits;
    }
}
