package radio.trellis.cosi.internal.acse;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import org.junit.jupiter.api.Test;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.MalformedException;
import radio.trellis.cosi.ber.Ber;

class AcseTest {
    @Test
    void anotherApplicationContextIsTurnedDown() throws MalformedException {
        Acse acse = new Acse("1.17.1.1.2");
        assertTrue(acse.suits(Ber.decode(Bytes.hex("6008a106060439010102"))));
        assertFalse(acse.suits(new Acse("2.999.1.2").request()));
        assertEquals(
                Bytes.hex("6114a106060439010102a203020101a305a103020102"),
                acse.response(false).encode());
        assertFalse(acse.isAccepted(acse.response(false)));
    }
}
