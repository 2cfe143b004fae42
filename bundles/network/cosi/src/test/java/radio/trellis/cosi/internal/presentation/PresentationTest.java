package radio.trellis.cosi.internal.presentation;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import org.junit.jupiter.api.Test;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.MalformedException;
import radio.trellis.cosi.ber.Ber;

class PresentationTest {
    @Test
    void onlyTheSyntaxesThatBothKnowAreAgreed() throws MalformedException {
        Presentation caller = new Presentation(List.of("2.999.1", "2.999.2", "2.999.3"));
        Presentation called = new Presentation(List.of("2.999.3", "2.999.1"));
        Presentation.Value value = new Presentation.Value("2.999.3", Ber.integer(7));
        assertEquals(List.of(value), called.called(caller.connect(value)));
        Bytes unwanted = caller.wrap(new Presentation.Value("2.999.2", Ber.NULL));
        assertEquals(List.of(value), caller.accepted(called.accept(value)));
        assertTrue(caller.isAgreed("2.999.1"));
        assertFalse(caller.isAgreed("2.999.2"));
        assertThrows(MalformedException.class, () -> called.unwrap(unwanted));
    }
}
