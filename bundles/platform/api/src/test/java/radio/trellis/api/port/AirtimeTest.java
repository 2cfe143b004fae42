package radio.trellis.api.port;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.time.Duration;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.frame.Fcs;

class AirtimeTest {
    @Property(seed = "1", tries = 300)
    void aBitIsStuffedAfterEveryFiveOnes(@ForAll byte[] frame) {
        Bytes sent = Fcs.append(Bytes.copyOf(frame));
        StringBuilder bits = new StringBuilder();
        for (int bit = 0; bit < sent.length() * Byte.SIZE; bit++) {
            bits.append((sent.at(bit / Byte.SIZE) >> (bit % Byte.SIZE)) & 1);
        }
        String onAir = bits.toString().replace("11111", "111110") + "01111110";

        assertEquals(
                Duration.ofMillis(onAir.length()).toNanos(),
                Channel.halfDuplex(1000, Duration.ZERO).airtime(Bytes.copyOf(frame)));
    }
}
