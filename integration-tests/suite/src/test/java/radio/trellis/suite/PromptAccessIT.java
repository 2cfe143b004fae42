package radio.trellis.suite;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.net.BindException;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import radio.trellis.suite.harness.Dialogue;
import radio.trellis.suite.harness.KissHub;
import radio.trellis.suite.harness.Loopback;
import radio.trellis.suite.harness.NodeProcess;
import radio.trellis.suite.harness.TestBed;

/** Who may run each command of the prompt, by each way in; and where the node's listeners are. */
class PromptAccessIT {
    @RegisterExtension
    static final TestBed BED = new TestBed();

    private static final String NAME = "HILL:N0NOD} ";
    private static final String PHRASE = "z".repeat(20);
    private static final String PASSWORD = "not-in-any-log";
    private static final int TELNET = Loopback.freePort();
    private static final int KISS = Loopback.freePort();
    private static final int AGWPE = Loopback.freePort();
    private static final int AXUDP = Loopback.freePort();

    /** Typed with an argument that makes each command answer and change nothing. */
    private static final List<Rule> RULES = List.of(
            new Rule("AX25", "1", 0, "AX.25 Parameters"),
            new Rule("DATE", "", 0, "Date/Time"),
            new Rule("HELP", "V", 0, "V: the software"),
            new Rule("INFO", "", 0, "Trellis "),
            new Rule("LINKS", "", 0, "Links"),
            new Rule("MHEARD", "", 0, "Heard List"),
            new Rule("NODES", "", 0, "Nodes"),
            new Rule("PORTS", "", 0, "Ports"),
            new Rule("ROUTES", "", 0, "Routes"),
            new Rule("USERS", "", 0, "Users"),
            new Rule("VERSION", "", 0, "Version"),
            new Rule("GAME", "?", 0, "GAME [S]"),
            new Rule("CONNECT", "9 N0FAR", 8, "Invalid Port"),
            new Rule("NRR", "", 8, ""),
            new Rule("PING", "9 N0FAR", 8, "Invalid Port"),
            new Rule("TELNET", "nowhere", 8, "Sorry, the hosts are"),
            new Rule("RAISED", "", 20, "Version"),
            new Rule("SYS", "BEACON ?", 255, ""),
            new Rule("SYS", "INTERFACE 1", 255, "vhf: APRS"),
            new Rule("SYS", "KERNEL TRACE", 255, "INFO"),
            new Rule("SYS", "MHEARD", 255, "Heard routing"),
            new Rule("SYS", "NETROM", 255, ""),
            new Rule("SYS", "RELOAD", 255, "Ok"),
            new Rule("SYS", "SHUTDOWN not now", 255, "SYS SHUTDOWN"),
            new Rule("SYS", "SMART", 255, "Sorry, there is no [digipeater]"));

    private static KissHub vhf;
    private static KissHub trunk;
    private static NodeProcess node;
    private static int stations;

    private record Rule(String name, String arguments, int level, String answer) {}

    private enum Way {
        RADIO,
        NETROM
    }

    @BeforeAll
    static void start() {
        vhf = BED.kissHub();
        trunk = BED.kissHub();
        NodeProcess vale = BED.stoppedNode("[node]\ncall = N0VAL\nalias = VALE\n" + trunk.portSection("trunk")
                        + "[netrom]\nports = trunk:240\nbroadcast = 10s\nobsolescence = 30\nack-delay = 100ms\n")
                .launch();
        node = BED.node(configuration(0));
        node.awaitPort("vhf", "up");
        vale.awaitReady().awaitPort("trunk", "up");
        node.awaitPort("trunk", "up");
        vale.shell("netrom:broadcast");
        node.shell("netrom:broadcast");
        vale.awaitShell("netrom:nodes", "HILL");
        node.awaitShell("netrom:nodes", "VALE");
    }

    @ParameterizedTest
    @EnumSource
    void aStationHasTheNodesLevelWhateverItsCallsignUntilItLogsIn(Way way) {
        Dialogue station = null;
        for (int level : List.of(0, 7, 8, 254)) {
            node.reload(configuration(level));
            station = arrive(way, "N0SYS-" + ++stations);
            tryEveryCommand(station, level);
        }

        station.send("LOGIN\rwrong\r").expect("Sorry, that is wrong\r");
        tryEveryCommand(station, 254);
        station.send("LOGIN\r" + PHRASE.substring(0, 5) + "\r").expect(NAME + "Ok\r");
        tryEveryCommand(station, 255);
        station.send("BYE\r").awaitClose();
    }

    @Test
    void aTelnetUserHasTheLevelOfItsSection() {
        node.reload(configuration(100));
        Map.of("N0LOW", 0, "N0USR", 8, "N0SYS", 255).forEach((call, level) -> {
            Dialogue user = BED.tcp(TELNET).send(call + "\r\n" + PASSWORD + "\r\n");
            user.expect("commands.");
            tryEveryCommand(user, level);
            user.send("BYE\r").awaitClose();
        });

        String refused = BED.tcp(TELNET)
                .send("N0SYS\r\nwrong\r\nN0WHO\r\n" + PASSWORD + "\r\n" + PASSWORD + "\r\nV\r\n")
                .awaitClose();
        assertEquals(
                3,
                refused.lines().filter(line -> line.equals("Login incorrect")).count());
    }

    @Test
    void everyListenerIsAtItsOwnAddressAlone() throws IOException {
        InetAddress given = InetAddress.getByName("127.0.0.1");
        InetAddress other = InetAddress.getByName("127.0.0.2");
        node.awaitPort("inet", "up");

        for (int port : List.of(TELNET, KISS, AGWPE)) {
            assertThrows(BindException.class, () -> new ServerSocket(port, 1, given).close());
            new ServerSocket(port, 1, other).close();
        }
        assertThrows(BindException.class, () -> new DatagramSocket(AXUDP, given).close());
        new DatagramSocket(AXUDP, other).close();
    }

    @AfterEach
    void noSecretHasBeenShown() {
        String shown = node.log()
                + node.shell("node:status")
                + node.shell("user:list")
                + node.shell("telnet:sessions")
                + node.shell("agwpe:clients");
        assertFalse(shown.contains(PASSWORD) || shown.contains(PHRASE.substring(0, 5)), shown);
    }

    private static Dialogue arrive(Way way, String call) {
        Dialogue station = way == Way.RADIO
                ? vhf.station(call).connect("N0NOD")
                : trunk.station(call).connect("N0VAL").send("C HILL\r");
        station.expect("Welcome to HILL:N0NOD. Enter ? for the commands.");
        return station;
    }

    private static void tryEveryCommand(Dialogue station, int level) {
        station.send(RULES.stream()
                .map(rule -> rule.name() + " " + rule.arguments() + "\r")
                .collect(Collectors.joining("", "", "?\r")));
        for (Rule rule : RULES) {
            station.expect(NAME);
            String answer = station.expect("\r");
            String refusal = "Sorry, " + rule.name() + " needs level " + rule.level();
            assertEquals(level < rule.level(), answer.contains("needs level"), rule + " at " + level + ": " + answer);
            assertTrue(answer.startsWith(level < rule.level() ? refusal : rule.answer()), rule + ": " + answer);
            assertFalse(answer.startsWith("Invalid command"), rule.toString());
        }
        // So a command that is added to the node has to be added here.
        station.expect(NAME);
        assertEquals(
                Stream.concat(
                                Stream.of("BYE", "LOGIN"),
                                RULES.stream()
                                        .filter(rule -> rule.level() <= level)
                                        .map(Rule::name))
                        .distinct()
                        .sorted()
                        .collect(Collectors.joining(" ", "", "\r")),
                station.expect("\r"));
    }

    private static String configuration(int level) {
        return vhf.portSection("vhf")
                + trunk.portSection("trunk")
                + """
                [node]
                call = N0NOD
                alias = HILL
                sysop-password = %1$s
                [port inet]
                driver = axudp
                listen = %7$d
                [prompt]
                level = %2$d
                max-errors = 0
                hosts = SELF@127.0.0.1:%4$d
                command-levels = RAISED:20
                [alias RAISED]
                command = V
                [application GAME]
                command = cat
                [netrom]
                ports = trunk:240
                broadcast = 10s
                obsolescence = 30
                ack-delay = 100ms
                [telnet]
                listen = %4$d
                [kiss-server vhf]
                listen = %5$d
                [agwpe-server]
                listen = %6$d
                user = pat
                password = %3$s
                [user N0LOW]
                password = %3$s
                level = 0
                [user N0USR]
                password = %3$s
                [user N0SYS]
                password = %3$s
                level = 255
                """.formatted(PHRASE, level, PASSWORD, TELNET, KISS, AGWPE, AXUDP);
    }
}
