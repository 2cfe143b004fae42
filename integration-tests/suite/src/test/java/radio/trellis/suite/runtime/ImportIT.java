package radio.trellis.suite.runtime;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.frame.Frame;
import radio.trellis.suite.harness.Dialogue;
import radio.trellis.suite.harness.HubStation;
import radio.trellis.suite.harness.KissHub;
import radio.trellis.suite.harness.Loopback;
import radio.trellis.suite.harness.NodeProcess;
import radio.trellis.suite.harness.Product;
import radio.trellis.suite.harness.Program;
import radio.trellis.suite.harness.TestBed;
import radio.trellis.suite.harness.Unchecked;
import radio.trellis.suite.harness.Wait;

/**
 * Imports a file of each kind, starts the node, and sees it do what the file said. Beside each sample, NAME.out is the
 * configuration and NAME.err the report. Only the addresses of the test's own equipment are changed before the start.
 */
class ImportIT {
    private static final Path SAMPLES = Product.root().resolve("integration-tests/suite/src/test/resources/import");
    private static final String PLACEHOLDER = "passcode = -1 ; FILL IN";

    @RegisterExtension
    final TestBed bed = new TestBed();

    @Test
    void digiplexImportsWholeAndItsNodeRuns() throws IOException {
        KissHub vhf = bed.kissHub();
        KissHub uhf = bed.kissHub();
        int engine = Loopback.freePort();
        NodeProcess modem = bed.stoppedNode("[node]\ncall = N0AGW\n[agwpe-server]\nlisten = " + engine + "\n"
                        + vhf.portSection("vhf") + uhf.portSection("uhf"))
                .launch();
        NodeProcess node = write(SAMPLES.resolve("digiplex/DIGIPLEX.INI"), "digiplex");
        assertFalse(Pattern.compile("DIGIPLEX.INI.*not carried|without")
                .matcher(expected("digiplex.err"))
                .find());
        int web = Loopback.freePort();
        ServerSocket shack = listen();
        List.of("vhf", "uhf").forEach(port -> modem.awaitReady().awaitPort(port, "up"));
        start(node, ":8100", ":" + engine, ":8019", ":" + web, ":2323", ":" + shack.getLocalPort());
        List.of("p1", "p2").forEach(port -> node.awaitPort(port, "up"));

        vhf.awaitClients(1);
        uhf.awaitClients(1);
        vhf.sendUi("Q2CAR>APRS,WIDE:>by an alias");
        for (KissHub hub : List.of(vhf, uhf)) {
            assertEquals("Q2CAR>APRS,VALE*", next(hub, "by an alias").header());
        }
        assertEquals("N0NOD-1>NODES", next(uhf, "HILBBS").header());
        node.shell("beacon:send b1");
        assertEquals("N0NOD-7>ID,WIDE1-1", next(uhf, "Node (Hill,Vale)").header());
        assertTrue(node.shell("netrom:routes LAKE").contains("N0FAR-7"));

        HubStation bbs = uhf.station("N0BBS");
        Dialogue user = vhf.station("Q2USR").connect("HILL");
        assertEquals("Welcome to the hill.\rHILL:\r", user.expect("HILL:\r"));
        user.send("bbs\r");
        bbs.accept().send("The BBS\r");
        user.expect("The BBS");
        Dialogue brief = uhf.station("Q3USR").connect("N0NOD-1");
        brief.expect("This is 70 cm.\rHILL:\r");
        assertEquals("73\r", brief.send("b\r").awaitClose());

        vhf.station("Q4USR").connect("HILL").send("dos\rdir\r");
        bed.add(Dialogue.over(shack.accept())).expect("dir\r\n");
        bed.tcp(web).send("GET /p.htm HTTP/1.0\r\nHost: localhost\r\n\r\n").expect("<h1>Our HILL</h1>");
    }

    @Test
    void bpqSavedByNotepadImportsAndItsNodeRuns() throws IOException {
        Path saved = bed.folder("old").resolve("bpq32.cfg");
        Files.writeString(saved, "\uFEFF" + expected("bpq32.cfg").replace("\n", "\r\n"), StandardCharsets.UTF_16LE);
        NodeProcess node = write(saved, "bpq32");
        KissHub hub = bed.kissHub();
        Path device = bed.folder("dev").resolve("tnc");
        bed.serialTnc(device, hub);
        int telnet = Loopback.freePort();
        ServerSocket cluster = listen();
        try (DatagramSocket far = new DatagramSocket(0, InetAddress.getLoopbackAddress())) {
            start(
                    node,
                    "/dev/ttyUSB0",
                    device.toString(),
                    "0.0.0.0:10093",
                    "127.0.0.1:{free-port}",
                    ":10094",
                    ":" + far.getLocalPort(),
                    "127.0.0.3:10093",
                    "127.0.0.1:{free-port}",
                    ":8010",
                    ":" + telnet,
                    ":7301",
                    ":" + cluster.getLocalPort(),
                    ":8020",
                    ":{free-port}",
                    ":14580",
                    ":{free-port}",
                    "cms.winlink.org:8772",
                    "127.0.0.1:{free-port}");
            node.awaitPort("p1", "up");

            DatagramPacket nodes = new DatagramPacket(new byte[512], 512);
            far.setSoTimeout((int) Wait.PATIENCE.toMillis());
            far.receive(nodes);
            assertTrue(new String(nodes.getData(), StandardCharsets.ISO_8859_1).contains("HILBBS"));

            hub.station("Q3USR").connect("N0NOD-5");
            bed.add(Dialogue.over(cluster.accept())).expect("Q3USR");
        }
        hub.station("Q2USR").connect("HILL").expect("Welcome\r *** The hill ***\rPort 1 is 2 m; /* enjoy */\r");
        hub.station("Q4USR").connect("N0NOD-8").expect("$]");
        hub.sendUi("Q2CAR>APRS,WIDE3-3:>three hops");
        assertEquals("Q2CAR>APRS,N0NOD-7*,WIDE3-2", next(hub, "three hops").header());
        node.shell("beacon:send b1");
        assertEquals("N0NOD-7>MAIL,N0FAR", next(hub, "Hill node").header());
        assertTrue(hub.commands().contains(Bytes.of(1, 25)), "TXDELAY=250 reaches the TNC");

        Dialogue sysop = bed.tcp(telnet).send("n0usr\r\nhush1\r\n");
        sysop.expect("Welcome");
        assertTrue(sysop.send("sys kernel info\r\np\r\n").expect("Not in use").contains("netrom"));
    }

    @Test
    void direWolfInAWindowsCodePageImportsAndItsNodeRuns() throws IOException {
        Path saved = bed.folder("old").resolve("direwolf.conf");
        Files.writeString(saved, expected("direwolf.conf") + "# café", StandardCharsets.ISO_8859_1);
        Path printed = bed.folder("new").resolve("out");
        Program program = bed.start(
                "import",
                redirected(Product.command("import", "--home", bed.folder("h").toString(), saved.toString()), printed));
        assertEquals(0, program.awaitExit());
        assertEquals(expected("direwolf.out"), Files.readString(printed));
        assertEquals(expected("direwolf.err"), program.output());

        KissHub hub = bed.kissHub();
        NodeProcess node = bed.stoppedNode(Files.readString(printed));
        ServerSocket aprsIs = listen();
        start(node, ":8011", ":" + hub.port(), ":14580", ":" + aprsIs.getLocalPort());
        Dialogue server = serve(aprsIs, node, "N0NOD-10 pass 31999");
        node.awaitPort("p1", "up");

        hub.awaitClients(1).sendUi("Q2CAR>APRS,WIDE7-7:>trapped");
        assertEquals("Q2CAR>APRS,N0NOD-1*", next(hub, "trapped").header());
        server.expect("Q2CAR>APRS,WIDE7-7,qAR,N0NOD-10:>trapped");
        node.shell("beacon:send b1");
        assertEquals(
                "!4903.50NS07201.75W#PHG7140Hill #1; up",
                next(hub, "Hill #1").uiInformation().toLatin1());
    }

    @Test
    void aprxRunsOnceItsPlaceholderIsDealtWithAndNothingIsOverwritten() throws IOException {
        NodeProcess node = write(SAMPLES.resolve("aprx.conf"), "aprx");
        Path file = node.home().resolve("trellis.conf");
        int marked = Files.readAllLines(file).indexOf(PLACEHOLDER) + 1;
        assertTrue(expected("aprx.err").contains("To fill in: line " + marked + ","));
        Program check = bed.trellis("check", "--home", node.home().toString());
        assertEquals(1, check.awaitExit());
        assertEquals(1, check.output().lines().count());
        assertTrue(check.output().startsWith(file + ":" + marked + ": passcode"), check.output());
        assertEquals(
                1,
                writing(SAMPLES.resolve("bpq32.cfg"), node)
                        .awaitOutput("nothing was written")
                        .awaitExit());

        KissHub hub = bed.kissHub();
        Path device = bed.folder("dev").resolve("tnc");
        bed.serialTnc(device, hub);
        ServerSocket aprsIs = listen();
        start(node, PLACEHOLDER, "", "/dev/ttyUSB0", device.toString(), ":14580", ":" + aprsIs.getLocalPort());
        Dialogue server = serve(aprsIs, node, "N0NOD-1 pass \\d+ vers Trellis \\S+ filter m/100 t/m");
        node.awaitPort("p1", "up");

        hub.sendUi("Q2CAR>APRS,TRACE3-3:>three hops");
        assertEquals("Q2CAR>APRS,N0NOD-1*,TRACE3-2", next(hub, "three hops").header());
        server.expect("qAR,N0NOD-1:>three hops");
        server.send("Q9FAR>APRS,TCPIP*,qAC,MOCK::Q2CAR    :hello{1\r\n");
        assertEquals("N0NOD-1>APZTRL,WIDE1-1", next(hub, "hello{1").header());
        node.shell("beacon:send b1");
        server.expect("!4903.50NI07201.75W#On the \"hill\"");
    }

    @Test
    void anImportThatCannotWriteEverythingWritesNothing() throws IOException {
        NodeProcess node = bed.stoppedNode("");
        Path file = node.home().resolve("trellis.conf");
        Files.move(file, node.home().resolve("text"));
        assertEquals(
                1,
                writing(SAMPLES.resolve("bpq32.cfg"), node)
                        .awaitOutput("is in the way")
                        .awaitExit());
        assertFalse(Files.exists(file));
    }

    /** Imports into a new home. */
    private NodeProcess write(Path old, String name) throws IOException {
        NodeProcess node = bed.stoppedNode("");
        Path file = node.home().resolve("trellis.conf");
        Files.delete(file);
        Program program = writing(old, node);
        assertEquals(0, program.awaitExit());
        assertEquals(expected(name + ".out"), Files.readString(file));
        assertEquals(expected(name + ".err"), program.output().replaceAll("Wrote .*\n", ""));
        assertFalse(Pattern.compile("(?i)hush|31999").matcher(program.output()).find(), "a secret is shown");
        assertEquals("rw-------", PosixFilePermissions.toString(Files.getPosixFilePermissions(file)));
        return node;
    }

    private Program writing(Path old, NodeProcess node) {
        return bed.trellis("import", "--write", "--home", node.home().toString(), old.toString());
    }

    /** Replaces each text with the one after it, then starts the node. */
    private static void start(NodeProcess node, String... changes) throws IOException {
        String text = Files.readString(node.home().resolve("trellis.conf"));
        for (int index = 0; index < changes.length; index += 2) {
            Matcher old = Pattern.compile(Pattern.quote(changes[index]) + "\\b").matcher(text);
            assertTrue(old.find(), changes[index]);
            text = old.replaceAll(Matcher.quoteReplacement(changes[index + 1]));
        }
        node.configure(text).start();
    }

    /** Plays an APRS-IS server. */
    private Dialogue serve(ServerSocket listener, NodeProcess node, String login) throws IOException {
        Dialogue server = bed.add(Dialogue.over(listener.accept())).send("# mock\r\n");
        String line = server.expect("\n");
        assertTrue(Pattern.compile("^user " + login).matcher(line).find(), line);
        server.send("# logresp " + line.split(" ", 3)[1] + " verified, server MOCK\r\n");
        node.awaitShell("aprs:igate", "logged in");
        return server;
    }

    private ServerSocket listen() throws IOException {
        ServerSocket listener = Loopback.listen(Loopback.freePort());
        bed.add(() -> Unchecked.run(listener::close));
        listener.setSoTimeout((int) Wait.PATIENCE.toMillis());
        return listener;
    }

    private static Frame next(KissHub hub, String text) {
        return hub.next(frame -> frame.body().toLatin1().contains(text));
    }

    /** Through a shell, since the bed joins the two streams of what it starts. */
    private static ProcessBuilder redirected(ProcessBuilder builder, Path output) {
        builder.environment().put("OUTPUT", output.toString());
        return builder.command(
                Stream.concat(Stream.of("sh", "-c", "exec \"$@\" >\"$OUTPUT\"", "sh"), builder.command().stream())
                        .toList());
    }

    private static String expected(String name) throws IOException {
        return Files.readString(SAMPLES.resolve(name));
    }
}
