package radio.trellis.b2f.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.List;
import org.junit.jupiter.api.Test;
import radio.trellis.api.config.SectionCheck;
import radio.trellis.testkit.Checks;

class B2fChecksTest {
    @Test
    void theSectionNeedsMailAndACallOfItsOwn() {
        SectionCheck check = new B2fChecks.OwnSection();
        assertEquals(List.of(), Checks.problems(check, "[mail]\ncall = N0NOD-8\n[b2f]\ncall = N0NOD-10"));
        assertEquals(
                1,
                Checks.problems(check, "[mail]\ncall = N0NOD-8\n[b2f]\ncall = n0nod-8")
                        .size());
        assertEquals(1, Checks.problems(check, "[b2f]\nlisten = 8774").size());
    }

    @Test
    void routesHaveOnlyTheirOwnOptions() {
        SectionCheck check = new B2fChecks.Routes();
        String fbb = "[mail-route east]\nprotocol = FBB\npeer = N0BBS\noptions = ";
        String b2f = "[mail-route cms]\nprotocol = b2f\noptions = ";
        assertEquals(List.of(), Checks.problems(check, fbb + "mode=B1"));
        assertEquals(List.of(), Checks.problems(check, b2f + "collect=N0USR SHELTER-A"));
        assertEquals(1, Checks.problems(check, fbb + "mode=b3").size());
        assertEquals(1, Checks.problems(check, b2f + "mode=b1").size());
    }
}
