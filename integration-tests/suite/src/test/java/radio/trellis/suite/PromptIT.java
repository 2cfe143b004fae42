package radio.trellis.suite;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.net.ServerSocket;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import radio.trellis.suite.harness.Dialogue;
import radio.trellis.suite.harness.HubStation;
import radio.trellis.suite.harness.KissHub;
import radio.trellis.suite.harness.LinBpq;
import radio.trellis.suite.harness.Loopback;
import radio.trellis.suite.harness.NodeProcess;
import radio.trellis.suite.harness.Peers;
import radio.trellis.suite.harness.Program;
import radio.trellis.suite.harness.TestBed;

/** The prompt, telnet access and attached applications, on one node. */
class PromptIT {
    @RegisterExtension
    static final TestBed BED = new TestBed();

    private static final String NAME = "HILL:N0NOD} ";
    private static final String PHRASE = "a phrase that only this test knows";
    private static final int TELNET = Loopback.freePort();
    private static final int CLUSTER = Loopback.freePort();

    private static KissHub vhf;
    private static KissHub uhf;
    private static NodeProcess node;

    @BeforeAll
    static void start() throws IOException {
        vhf = BED.kissHub();
        uhf = BED.kissHub();
        Path program = Files.writeString(BED.folder("program").resolve("my game.sh"), """
                read -r first
                echo "$1 $first $TRELLIS_CALL $TRELLIS_PEER"
                while read -r line && [ "$line" != quit ]; do echo "got $line"; done
                """);
        node = BED.node(vhf.portSection("vhf")
                + uhf.portSection("uhf")
                + """

                [node]
                call = N0NOD
                alias = HILL
                sysop-password = %s

                [telnet]
                listen = %s

                [user N0USR]
                password = secret ; kept as it is

                [user N0SYS]
                password = sysop's own
                level = 255

                [alias BBS]
                command = C uhf N0BBS

                [application DXC]
                call = N0NOD-5
                address = tcp:%s

                [application GAME]
                call = N0NOD-6
                command = sh "%s" $HOME

                [application GONE]
                command = %s.missing

                [beacon hello]
                ports = uhf
                text = Hello
                """.formatted(
                        PHRASE, Loopback.address(TELNET), Loopback.address(CLUSTER), program, program.getParent()));
        vhf.awaitClients(1);
        uhf.awaitClients(1);
    }

    @Test
    void aStationConnectsOnwardAndNoticesNoUpgrade() {
        HubStation bbs = uhf.station("N0BBS");
        Dialogue user = vhf.station("Q2USR-2").connect("HILL");
        user.send("v\rbb").expect(NAME + "Version");
        node.shell("plugin:update prompt");
        user.send("s\rtyped ahead\r").expect(NAME + "Connected to N0BBS\r");
        Dialogue far = bbs.accept();
        assertEquals("typed ahead\r", far.expect("\r"));
        assertEquals(
                "Q2USR-13",
                uhf.next(frame -> frame.destination().base().equals("N0BBS"))
                        .source()
                        .toString());
        node.shell("plugin:update prompt");
        far.send("73\r");
        assertEquals("73\r", user.expect("\r"));
        far.close();
        user.awaitClose();
    }

    @Test
    void theRealTelnetClientLogsInAndRunsAProgramThroughUpgrades() throws IOException {
        Program telnet =
                BED.start("telnet", new ProcessBuilder(Peers.debian("telnet"), "--", "127.0.0.1", "-" + TELNET));
        type(telnet.awaitOutput("user:"), "n0usr");
        type(telnet.awaitOutput("password:"), "secret");
        type(telnet.awaitOutput("Welcome to HILL:N0NOD"), "game s");
        telnet.awaitOutput("$HOME N0USR N0USR call:N0USR");
        node.shell("plugin:update telnet; plugin:update application");
        type(telnet, "$(echo x); `echo y`");
        type(telnet.awaitOutput("got $(echo x); `echo y`"), "quit");
        type(telnet.awaitOutput("Returned to Node HILL:N0NOD"), "gone");
        telnet.awaitOutput("Sorry, GONE is not available").awaitExit();
    }

    @Test
    void applicationsAnswerAtTheirCallsAndAreToldWhoCalled() throws IOException {
        vhf.station("Q3USR-1").connect("N0NOD-6").expect("$HOME Q3USR-1 Q3USR-1 ax25:vhf/Q3USR-1\r");
        try (ServerSocket listener = Loopback.listen(CLUSTER)) {
            Dialogue user = vhf.station("Q4USR").connect("N0NOD-5").send("sh/dx\r");
            Dialogue cluster = BED.add(Dialogue.over(listener.accept()));
            assertEquals("Q4USR\r\nsh/dx\r\n", cluster.expect("dx\r\n"));
            cluster.send("no spots\r\n").close();
            assertEquals("no spots\r", user.awaitClose());
        }
    }

    @Test
    void usersAreAddedChangedAndRemovedInTheFile() throws IOException {
        assertTrue(
                node.shell("user:add q5new 007 20; user:list").matches("(?s).*N0USR +8 +plain.*Q5NEW +20 +hashed.*"));
        assertTrue(logIn("q5new", "007").send("u\r\nv\r\n").expect("Version").matches("(?s).*Q5NEW +local +20.*"));
        String invented = node.shell("user:password Q5NEW").strip().replaceFirst(".* ", "");
        BED.tcp(TELNET).send("q5new\r\n007\r\n").expect("Login incorrect");
        logIn("q5new", invented);
        assertTrue(configuration().contains("pbkdf2-sha512:") && configuration().contains("secret ; kept as it is"));
        assertFalse((configuration() + node.log()).contains(invented));
        node.shell("user:remove q5new");
        assertFalse(configuration().contains("Q5NEW"));
    }

    @Test
    void theSysopLogsInOnTheAirAndChangesTheNode() throws IOException {
        Dialogue sysop = vhf.station("N0SYS").connect("N0NOD");
        sysop.send("sys reload\rlogin\r").expect("needs level 255 - use LOGIN\r" + NAME + "System Key [ ");
        Stream.of(sysop.expect("]").split(" ", -1))
                .limit(5)
                .forEach(position -> sysop.send("" + PHRASE.charAt(Integer.parseInt(position) - 1)));
        sysop.send("\r").expect(NAME + "Ok\r");

        sysop.send("sys beacon text Net at 8 ; $x \"all\"\rsys beacon broadcast\r");
        uhf.next(frame -> frame.isUi() && frame.uiInformation().toLatin1().equals("Net at 8 ; $x \"all\""));
        sysop.send("sys beacon every soon\r").expect("Sorry, nothing was changed\rline ");
        sysop.send("sys mheard off\r").expect("[prompt]");
        sysop.send("sys mheard ?\r").expect("Heard routing is OFF\r");
        sysop.send(
                        "sys interface vhf aprs on\rsys interface 2 aprs on\rsys interface vhf aprs off\rsys interface uhf\r")
                .expect("uhf: APRS ON, DIGI OFF, ROUTER OFF, SMART OFF\r");
        assertTrue(configuration().matches("(?s).*\\[aprs]\\s+ports = uhf\\s.*"), configuration());
        sysop.send("sys interface uhf aprs off\r").expect("removed [aprs]");
        sysop.send("sys interface uhf digi on\rsys interface uhf smart on\rsys interface 2 ?\r")
                .expect("DIGI ON, ROUTER OFF, SMART ON\r");
        sysop.send("sys kernel info\r").expect("application dxc");
        sysop.send("sys interface vhf tcp on\r").expect("there is no TCP switch");
        sysop.send("sys kernel trace 3\r").expect("The log level is DEBUG");
        sysop.send("sys kernel trace 1\r").expect("The log level is INFO");

        Dialogue pest = vhf.station("Q6PST").connect("N0NOD");
        sysop.send("sys smart reset Q6PST\r").expect("Disconnected");
        pest.awaitClose();
        logIn("n0sys", "sysop's own")
                .send("sys smart reset x; node:stop\r\nsys reload\r\n")
                .expect(NAME + "Ok\r\n");
    }

    @Test
    void linBpqConnectsInAndIsConnectedTo() {
        LinBpq bpq = new LinBpq(BED, "N0BPQ", LinBpq.kissPort(BED, uhf, ""));
        Dialogue user = bpq.prompt();
        user.send("c 1 n0nod\r").expect("Welcome to HILL:N0NOD");
        user.send("ping 2 n0bpq\r").expect(NAME + "Reply from N0BPQ in ");
        user.send("c 2 n0bpq s\rv\r").expect(NAME + "Connected to N0BPQ\r");
        user.expect("} Version 6.");
        user.send("b\r").expect("Returned to Node HILL:N0NOD\r");
    }

    @Test
    void aBadSectionIsRefusedWithItsLine() throws IOException {
        Path file = Files.writeString(BED.folder("check").resolve("trellis.conf"), """
                [node]
                call = N0NOD
                [prompt]
                networks = ax25, tcp
                [application A]
                call = n0nod
                command = cat
                [application B]
                [user N0USR]
                password = pbkdf2-sha512:1000:cut
                [telnet]
                allow = everybody
                [alias ?]
                command = U
                """);
        Program check = BED.trellis("check", file.toString());
        assertEquals(1, check.awaitExit());
        assertEquals(
                List.of("4", "6", "8", "10", "12", "13"),
                Pattern.compile("conf:(\\d+):")
                        .matcher(check.output())
                        .results()
                        .map(found -> found.group(1))
                        .toList(),
                check.output());
    }

    private static Dialogue logIn(String call, String password) {
        Dialogue client = BED.tcp(TELNET).send(call + "\r\n" + password + "\r\n");
        client.expect("commands.\r\n");
        return client;
    }

    private static void type(Program client, String line) throws IOException {
        client.process().getOutputStream().write((line + "\n").getBytes(StandardCharsets.UTF_8));
        client.process().getOutputStream().flush();
    }

    private static String configuration() throws IOException {
        return Files.readString(node.home().resolve("trellis.conf"));
    }
}
