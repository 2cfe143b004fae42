package radio.trellis.aprs.internal.packet;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.util.Optional;
import org.junit.jupiter.api.Test;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.MalformedException;
import radio.trellis.api.position.Fix;

class PositionServiceTest {
    private final PositionService service = new PositionService();

    @Test
    void minutesThatRoundUpCarryIntoTheDegrees() {
        Fix fix = new Fix("Q2USR", -5.99999, 8.25, "\r\n", "café|\r");
        assertEquals("!0600.00S/00815.00E/caf", service.write(fix).toLatin1());
    }

    @Test
    void onlyAStationsOwnPositionIsRead() throws MalformedException {
        assertEquals(
                Optional.of(new Fix("Q2USR", 49.5, -72.75, "/>", "home")),
                service.read("Q2USR", "APRS", Bytes.latin1("@092345z4930.00N/07245.00W>home")));
        assertEquals(Optional.empty(), service.read("Q2USR", "APRS", Bytes.latin1("}Q3FAR>APRS:!4930.00N/07245.00W>")));
        assertThrows(MalformedException.class, () -> service.read("Q2USR", "APRS", Bytes.latin1("@0923")));
    }
}
