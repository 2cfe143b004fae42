package radio.trellis.prompt.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static radio.trellis.prompt.internal.Hill.NAME;
import static radio.trellis.prompt.internal.Hill.letters;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import radio.trellis.api.common.Bytes;
import radio.trellis.testkit.Limit;
import radio.trellis.testkit.Terminal;

class PromptLimitsTest {
    private static final String VERSION = NAME + "Version 1.2.3 (Trellis)\r";
    private static final String OK = NAME + "Ok\r";
    private static final String NO_ROOM = NAME + "Sorry, there is no room for so long an answer\r";

    private final Hill hill;

    PromptLimitsTest(@TempDir Path home) {
        hill = new Hill(home);
    }

    @Test
    @Limit({"prompt: A typed line"})
    void refusesAnEndlessLineAndCarriesOn() {
        Terminal user = hill.caller("Q2USR");
        assertEquals(VERSION, hill.ask(user, "v" + " ".repeat(255)));
        assertTrue(hill.ask(user, "v" + " ".repeat(256)).contains("at most 256"));
        user.send("v".repeat(1_000_000));
        assertEquals(NAME + "Sorry, a line has at most 256 bytes\r" + VERSION, hill.ask(user, "\rv"));
    }

    @Test
    @Limit({"prompt: LOGIN tries by one callsign on a port or network"})
    void triesAreLimitedAcrossReconnectsSsidsAndUpgrades() {
        for (int ssid = 1; ssid <= 3; ssid++) {
            Terminal user = hill.caller("Q2USR-" + ssid);
            assertTrue(hill.ask(user, "login").contains("System Key"));
            user.close();
            hill.upgrade();
        }
        Terminal user = hill.caller("Q2USR");
        assertEquals(NAME + "Sorry, too many tries - wait 10m\r", hill.ask(user, "login"));
        hill.world.runFor(Duration.ofMinutes(10));
        assertEquals(OK, hill.ask(user, letters(hill.ask(user, "login"))));
    }

    @Test
    @Limit({"prompt: LOGIN tries by all callers on a port or network"})
    void changingCallsignDoesNotGetRoundTheLimit() {
        assertEquals(
                10,
                IntStream.range(0, 30)
                        .filter(n ->
                                hill.ask(hill.caller("Q" + n + "X"), "login").contains("System Key"))
                        .count());
    }

    @Test
    @Limit("prompt: A text file")
    void aTextTooLongIsReportedUntilItIsGone() throws IOException {
        Terminal user = hill.caller("Q2USR");
        hill.write("full.txt", Bytes.latin1("x".repeat(Texts.MAX_LENGTH)).toArray());
        hill.write("over.txt", Bytes.latin1("x".repeat(Texts.MAX_LENGTH + 1)).toArray());

        assertTrue(hill.ask(user, "i over").contains("No such topic"));
        assertEquals(NAME + "x".repeat(Texts.MAX_LENGTH) + "\r", hill.ask(user, "i full"));
        assertTrue(hill.troubles().get(0).endsWith("over.txt: it is longer than the limit of 32768 characters"));

        Files.delete(hill.home.text().resolve("over.txt"));
        hill.ask(user, "i");
        assertEquals(List.of(), hill.troubles());
    }

    @Test
    @Limit("prompt: Rows of U, L and MH")
    void aLongListEndsWithACountOfTheRest() {
        for (int i = 0; i < 100; i++) {
            hill.caller("Q" + i);
            hill.hear(hill.uhf, "Q" + i + ">CQ:hello");
        }
        hill.hear(hill.uhf, "Q2USR>CQ:hello");
        Terminal user = hill.caller("Q2USR");

        for (String command : List.of("u", "l", "mh")) {
            List<String> lines = hill.ask(user, command).lines().toList();
            assertEquals(List.of("and 1 more"), lines.subList(102, lines.size()), command);
        }
    }

    @Test
    @Limit("prompt: An answer")
    void anAnswerTooLongIsReplacedByAnApology() {
        hill.add("SAY", (session, length) -> session.reply("x".repeat(Integer.parseInt(length) - NAME.length() - 1)));
        Terminal user = hill.caller("Q2USR");

        assertEquals(256 * 1024, hill.ask(user, "say " + 256 * 1024).length());
        assertEquals(NO_ROOM, hill.ask(user, "say " + (256 * 1024 + 1)));
    }

    @Test
    @Limit("prompt: Answers waiting for all slow stations")
    void slowStationsLeaveRoomOnlyForShortAnswers() {
        hill.add("SAY", (session, unused) -> session.reply("x".repeat(250_000)));
        for (int i = 0; i < Prompt.MAX_BYTES_WAITING / 250_000; i++) {
            Terminal slow = hill.caller("Q" + i);
            slow.connection().pause();
            hill.ask(slow, "say");
        }

        assertEquals(NO_ROOM + VERSION, hill.ask(hill.caller("Q2USR"), "say\rv"));
    }

    @Test
    @Limit("prompt: A plugin's command")
    void aCommandThatNeverRunsGivesThePromptBack() {
        hill.addStuck("SLOW");
        Terminal user = hill.caller("Q2USR");

        user.send("slow\rv\r");

        assertEquals(NAME + "Sorry, that command did not finish\r" + VERSION, user.expect(VERSION));
        assertEquals(Duration.ofMinutes(1).toNanos(), hill.world.now());
    }

    @Test
    @Limit("prompt: Aliases that lead to aliases")
    void aChainOfAliasesEnds() {
        hill.add(
                "HOP",
                (session, left) -> session.execute(left.equals("1") ? "v" : "hop " + (Integer.parseInt(left) - 1)));
        Terminal user = hill.caller("Q2USR");

        assertEquals(VERSION, hill.ask(user, "hop 8"));
        assertEquals(NAME + "Sorry, that alias leads back to itself\r", hill.ask(user, "hop 9"));
    }

    @Test
    @Limit("prompt: PING")
    void onePingTooManyIsRefusedUntilTheOthersTimeOut() {
        IntStream.range(0, 8).forEach(i -> hill.ask(hill.caller("Q" + i), "ping 2 q9off"));
        Terminal user = hill.caller("Q2USR");
        assertEquals(NAME + "Sorry, 8 pings are already under way\r", hill.ask(user, "ping 2 q9off"));

        hill.world.runFor(Duration.ofSeconds(30));
        user.send("ping 2 q9off\r");

        assertEquals(NAME + "No reply from Q9OFF\r", user.expect("\r"));
        assertEquals(Duration.ofMinutes(1).toNanos(), hill.world.now());
    }
}
