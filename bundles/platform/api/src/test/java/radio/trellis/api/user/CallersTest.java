package radio.trellis.api.user;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import radio.trellis.api.common.Callsign;

class CallersTest {
    @Test
    void aCallsignWithNoSsidStandsForAllOfItsOwnAndNoOthers() {
        Callers callers = Callers.parse(List.of("q2one", "Q2TWO-7"));
        assertEquals(
                List.of("Q2ONE", "Q2ONE-9", "Q2TWO-7"),
                Stream.of("Q2ONE", "Q2ONE-9", "Q2TWO", "Q2TWO-7", "Q2TWO-8", "Q2ON", "")
                        .filter(call -> callers.include(Callsign.tryParse(call)))
                        .toList());
        assertTrue(Callers.parse(List.of("*")).include(Optional.empty()));
        assertFalse(Callers.NOBODY.include(Callsign.tryParse("Q2ONE")));
        assertThrows(IllegalArgumentException.class, () -> Callers.parse(List.of("Q2*")));
    }
}
