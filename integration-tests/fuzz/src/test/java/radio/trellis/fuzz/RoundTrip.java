package radio.trellis.fuzz;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.function.Function;
import radio.trellis.api.common.Bytes;

/** What a codec has read, it must be able to write, and to read again as the same. */
final class RoundTrip {
    interface Decoder<T> {
        T decode(Bytes bytes) throws Exception;
    }

    private RoundTrip() {}

    /** Throws what the decoder does at the first reading; a refusal of its own output is a finding. */
    static <T> T of(Bytes bytes, Decoder<T> decoder, Function<T, Bytes> encoder) throws Exception {
        T value = decoder.decode(bytes);
        same(value, encoder.apply(value), decoder);
        return value;
    }

    static <T> void same(T value, Bytes encoded, Decoder<T> decoder) {
        T again;
        try {
            again = decoder.decode(encoded);
        } catch (Exception e) {
            throw new AssertionError("cannot read what was written for " + value, e);
        }
        assertEquals(value, again);
    }
}
