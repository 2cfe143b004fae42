package radio.trellis.prompt.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static radio.trellis.prompt.internal.Hill.NAME;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.random.RandomGenerator;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.Pid;
import radio.trellis.api.connection.CloseReason;
import radio.trellis.api.connection.Message;
import radio.trellis.testkit.Terminal;

class SessionTest {
    private static final String VERSION = NAME + "Version 1.2.3 (Trellis)\r";

    private final Hill hill;

    SessionTest(@TempDir Path home) {
        hill = new Hill(home);
    }

    @Test
    void answersAtItsCallAndAliasOnAnyNetwork() {
        assertEquals(
                "Welcome to HILL:N0NOD. Enter ? for the commands.\r",
                hill.arrive("ax25:uhf/HILL", "ax25:uhf/Q2USR").expect("\r"));
        Terminal remote = hill.arrive("netrom:N0NOD", "netrom:N0FAR/Q3USR-2");
        remote.expect("\r");
        assertEquals(
                NAME + "Users\rCall     From          Level  To\rQ2USR    ax25:uhf      8\rQ3USR-2  netrom:N0FAR  8\r",
                hill.ask(remote, "u"));
    }

    @Test
    void theSysopsOwnLinesAskForACommandAndSayGoodbye() {
        Settings usual = Settings.defaults();
        hill.configure(new Settings(
                Optional.of("Hello"),
                Optional.of("HILL>"),
                Optional.of("73"),
                usual.idle(),
                usual.maxErrors(),
                usual.level(),
                usual.commandLevels(),
                true,
                false,
                usual.networks(),
                usual.hosts(),
                false));
        Terminal user = hill.arrive("ax25:vhf/N0NOD", "ax25:vhf/Q2USR");
        assertEquals("Hello\rHILL>\r", user.expect(">\r"));
        assertEquals(VERSION + VERSION + "HILL>\r", hill.ask(user, "v\rv"));
        hill.upgrade();
        assertEquals("73\r", hill.ask(user, "b"));
        assertEquals(CloseReason.NORMAL, user.awaitClose());
    }

    @Test
    void takesEveryLineEndAndIgnoresOtherProtocols() {
        Terminal user = hill.caller("Q2USR");
        user.send("v\rV\nver\r");
        user.send(new Message(Pid.NETROM, Bytes.utf8("bye\r")));
        user.send("\n\r  vx\b");
        assertEquals(VERSION.repeat(4), hill.ask(user, ""));
    }

    @Test
    void listsCommandsPortsAndStationsHeard() {
        hill.hear(hill.uhf, "Q3FAR>APRS,Q4DIG*:hello");
        Terminal user = hill.caller("Q2USR");
        assertEquals(
                NAME + "AX25 BYE CONNECT DATE HELP INFO LINKS LOGIN MHEARD PING PORTS USERS VERSION\r",
                hill.ask(user, "?"));
        assertEquals(NAME + "Ports\r  1 vhf\r  2 uhf\r", hill.ask(user, "p"));
        assertEquals(NAME + "Heard List for Port 1\rnone\r", hill.ask(user, "j vhf"));
        assertTrue(hill.ask(user, "mh 2").contains("\rQ3FAR  uhf   4s    4s     1       Q4DIG\r"));
        assertTrue(hill.ask(user, "a 2").contains("\r2 uhf  N0NOD  9600   100ms    half    0       1         0\r"));
        assertTrue(hill.ask(user, "l").contains("\rQ2USR  N0NOD  ax25:vhf  open"));
        assertTrue(hill.ask(user, "date").matches(".*Date/Time: \\d{4}-\\d\\d-\\d\\d [\\d:]{8} UTC\r"));
        assertEquals(NAME + "Invalid Port - P lists them\r", hill.ask(user, "mh 9"));
        user.send("b\r");
        assertEquals(CloseReason.NORMAL, user.awaitClose());
    }

    @Test
    void disconnectsAfterTooManyMistakesInARow() {
        Terminal user = hill.caller("Q2USR");
        assertEquals(
                (NAME + "Invalid command - Enter ? for command list\r").repeat(4) + VERSION,
                hill.ask(user, "x\r".repeat(4) + "v"));
        hill.ask(user, "x\r".repeat(4));
        assertTrue(user.closeReason().isEmpty());
        assertEquals(NAME + "Too many invalid commands - disconnecting\r", hill.ask(user, "x\rv"));
        assertTrue(user.closeReason().isPresent());
    }

    @Test
    void disconnectsAnIdleStationOnTimeDespiteAnUpgrade() {
        Terminal user = hill.caller("Q2USR");
        hill.world.runFor(Duration.ofMinutes(10));
        hill.ask(user, "v");
        hill.world.runFor(Duration.ofMinutes(10));
        hill.upgrade();
        assertEquals(CloseReason.Kind.TIMED_OUT, user.awaitClose().kind());
        assertEquals(25, Duration.ofNanos(hill.world.now()).toMinutes());
        assertEquals(0, hill.node.counter("prompt", "sessions"));
    }

    @Test
    void holdsAnswersBackForASlowStationAcrossAnUpgrade() throws IOException {
        hill.write("long.txt", "0123456789\n".repeat(2500).getBytes(StandardCharsets.UTF_8));
        Terminal user = hill.caller("Q2USR");
        user.connection().pause();
        user.send("i long\r".repeat(40) + "v\r");
        hill.world.settle();
        hill.upgrade();
        hill.world.settle();
        user.connection().resume();
        assertEquals((NAME + "0123456789\r".repeat(2500)).repeat(40) + VERSION, user.expect(VERSION));
        assertEquals(0, hill.node.counter("prompt", "bytes waiting"));
    }

    @Test
    void keepsAHalfTypedLineAndDoesNotGreetTwice() {
        Terminal user = hill.caller("Q2USR");
        user.send("ver");
        hill.world.settle();
        hill.upgrade();
        assertEquals(VERSION, hill.ask(user, "sion"));
    }

    @Test
    void sendsEachPortItsOwnTextsHoweverTheyWereSaved() throws IOException {
        hill.write("WELCOME.INF", "General\r\n".getBytes(StandardCharsets.UTF_16));
        hill.write("welcome-uhf.txt", "\uFEFFFast port  \r\n\r\n".getBytes(StandardCharsets.UTF_8));
        hill.write("motd.txt", "Caf\u00e9 at 8\u001b[2J".getBytes(StandardCharsets.ISO_8859_1));
        hill.write("help-uhf.txt", "Ask the sysop".getBytes(StandardCharsets.UTF_8));
        String motd = Bytes.utf8("Caf\u00e9 at 8<0x1b>[2J\r").toLatin1();
        Terminal slow = hill.arrive("ax25:vhf/N0NOD", "ax25:vhf/Q2USR");
        Terminal fast = hill.arrive("ax25:uhf/N0NOD", "ax25:uhf/Q3USR");
        assertEquals("Fast port\r" + motd + NAME + "Ask the sysop\r", hill.ask(fast, "?"));
        assertTrue(hill.ask(slow, "?").startsWith("General\r" + motd + NAME + "AX25 BYE"));
    }

    @Test
    void aTopicNeverChoosesAPath() throws IOException {
        hill.write("Hardware.txt", "A Pi".getBytes(StandardCharsets.UTF_8));
        Path secret = Files.writeString(hill.home.root().resolve("secret.txt"), "hidden");
        Terminal user = hill.caller("Q2USR");
        assertEquals(NAME + "A Pi\r", hill.ask(user, "i HARDWARE"));
        for (String topic : List.of("../secret", "..\\secret", "../secret.txt", secret.toString(), ".", "*")) {
            assertEquals(NAME + "No such topic\rTopics: HARDWARE\r", hill.ask(user, "i " + topic));
        }
    }

    @Test
    void survivesNoise() {
        RandomGenerator random = hill.world.newRandom();
        List<String> words = List.of(
                "c",
                "ping",
                "mh",
                "a",
                "i",
                "?",
                "sys",
                "login",
                "1",
                "via",
                "s",
                "Q2X",
                ":",
                ",",
                "\u00ff",
                "\0",
                "-1",
                "ax25:",
                "99999999999");
        Terminal user = hill.caller("Q2USR");
        for (int line = 0; line < 3000; line++) {
            hill.ask(
                    user,
                    random.ints(random.nextInt(5), 0, words.size())
                            .mapToObj(words::get)
                            .collect(Collectors.joining(" ")));
            while (!hill.dialled.isEmpty()) {
                hill.dialled.remove().close(CloseReason.timedOut("no answer"));
            }
            hill.world.runFor(Duration.ofSeconds(31));
            user = user.closeReason().isPresent() ? hill.caller("Q2USR") : user;
        }
        assertTrue(hill.ask(user, "\rv").endsWith(VERSION));
    }
}
