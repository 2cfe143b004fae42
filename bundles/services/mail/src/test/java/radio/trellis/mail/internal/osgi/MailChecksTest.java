package radio.trellis.mail.internal.osgi;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.List;
import org.junit.jupiter.api.Test;
import radio.trellis.api.config.SectionCheck;
import radio.trellis.testkit.Checks;

class MailChecksTest {
    private static final String MAIL = "[mail]\ncall = N0NOD-8\n";

    @Test
    void goodSectionsPass() {
        assertEquals(List.of(), keys(new MailChecks.OfMail(), MAIL + "region = #TST.USA.NOAM\nlocal = eoc-*"));
        assertEquals(
                List.of(),
                keys(
                        new MailChecks.OfRoute(),
                        MAIL + "[mail-route a]\npeer = N0BBS\nto = *, wl2k:*, @#TST\nhours = 22-6"));
        assertEquals(
                List.of(), keys(new MailChecks.OfList(), MAIL + "[mail-list net]\nmembers = N0USR, a@example.org"));
    }

    @Test
    void eachMistakeIsPinnedToItsKey() {
        assertEquals(List.of("local", "region"), keys(new MailChecks.OfMail(), MAIL + "region = A B\nlocal = A B"));
        assertEquals(
                List.of("protocol", "to", "hours", "options", "address", "every", "fallback-for"),
                keys(
                        new MailChecks.OfRoute(),
                        "[mail-route a]\nto = X:Y\nhours = 25-3\noptions = tls\nevery = 1s\nfallback-for = a"));
        assertEquals(List.of("members"), keys(new MailChecks.OfList(), MAIL + "[mail-list net]\nmembers = a b"));
    }

    private static List<String> keys(SectionCheck check, String text) {
        return Checks.problems(check, text).stream()
                .map(problem -> problem.split(":", 2)[0])
                .toList();
    }
}
