package radio.trellis.prompt.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static radio.trellis.prompt.internal.Hill.NAME;
import static radio.trellis.prompt.internal.Hill.letters;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.Locale;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import radio.trellis.testkit.Terminal;

class SysopLoginTest {
    private static final String OK = NAME + "Ok\r";
    private static final String WRONG = NAME + "Sorry, that is wrong\r";

    private final Hill hill;

    SysopLoginTest(@TempDir Path home) {
        hill = new Hill(home);
    }

    @Test
    void fivePositionsMakeASysopAndSurviveUpgrades() {
        Terminal user = hill.caller("Q2USR");
        for (int round = 0; round < 20; round++) {
            String letters = letters(hill.ask(user, "login"));
            hill.upgrade();
            assertEquals(OK, hill.ask(user, letters));
        }
        hill.upgrade();
        assertEquals(NAME + "Sysop commands\r", hill.ask(user, "sys"));
    }

    @Test
    void aWrongAnswerLeavesTheLevelAndUsesUpTheChallenge() {
        Terminal user = hill.caller("Q2USR");
        String letters = letters(hill.ask(user, "login"));
        assertEquals(WRONG, hill.ask(user, letters + "x"));
        assertEquals(WRONG, hill.ask(user, "login\r").replaceFirst(".*\r", ""));
        assertTrue(hill.ask(user, "sys").contains("needs level 255"));
    }

    @Test
    void aOneTimeCodeWorksOnce() throws IOException {
        hill.configure(Hill.settings(false, true, List.of(), List.of()));
        Terminal sysop = hill.caller("Q2USR");
        Terminal listener = hill.caller("Q3USR");
        assertEquals(NAME + "Sorry, no login code is left\r", hill.ask(sysop, "login"));
        List<List<String>> codes = new PromptShell(hill.home).codes().rows();
        String first = codes.get(0).get(1);
        assertEquals(NAME + "Code number 1\r", hill.ask(listener, "login"));
        assertEquals(NAME + "Code number 1\r" + OK, hill.ask(sysop, "login\r" + first.toLowerCase(Locale.ROOT)));
        assertEquals(WRONG, hill.ask(listener, first));
        assertEquals(
                NAME + "Code number 2\r" + OK,
                hill.ask(sysop, "login\r" + codes.get(1).get(1)));
        Path file = hill.home.data().resolve("prompt-codes");
        assertEquals("rw-------", PosixFilePermissions.toString(Files.getPosixFilePermissions(file)));
        assertFalse(Files.readString(file).contains(codes.get(2).get(1).replace(" ", "")));
    }

    @Test
    void aPestUnderTheSysopsCallsignBlocksOnlyItsOwnPort() {
        Terminal pest = hill.caller("N0SYS");
        assertTrue(hill.ask(pest, "login\rx\r".repeat(3) + "login").endsWith("too many tries - wait 10m\r"));

        Terminal sysop = hill.arrive("ax25:uhf/N0NOD", "ax25:uhf/N0SYS");
        sysop.expect("\r");

        assertEquals(OK, hill.ask(sysop, letters(hill.ask(sysop, "login"))));
    }
}
