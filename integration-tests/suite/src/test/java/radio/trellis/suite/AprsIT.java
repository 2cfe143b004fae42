package radio.trellis.suite;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.frame.Frame;
import radio.trellis.api.frame.Tnc2;
import radio.trellis.suite.harness.Dialogue;
import radio.trellis.suite.harness.KissHub;
import radio.trellis.suite.harness.Loopback;
import radio.trellis.suite.harness.NodeProcess;
import radio.trellis.suite.harness.Product;
import radio.trellis.suite.harness.TestBed;
import radio.trellis.suite.harness.Wait;

/** The APRS digipeater, the IGate and beacons in the assembled node, against what Dire Wolf and aprx did. */
class AprsIT {
    @RegisterExtension
    static final TestBed BED = new TestBed();

    private static final Pattern ESCAPE = Pattern.compile("<0x(\\p{XDigit}{2})>");
    private static final AtomicInteger MARKS = new AtomicInteger();
    private static final KissHub DIGI = BED.kissHub();
    private static final KissHub CROSS = BED.kissHub();
    private static final KissHub GATE = BED.kissHub();
    private static final KissHub QUIET = BED.kissHub();
    private static final int SERVER_PORT = Loopback.freePort();
    private static final String CONFIGURATION = "[node]\ncall = N0DIG\n"
            + DIGI.portSection("digi") + "call = N0DIG-1\n"
            + CROSS.portSection("cross") + "call = N0DIG-2\n"
            + GATE.portSection("gate")
            + QUIET.portSection("quiet").replace("bitrate = 0", "bitrate = 9600")
            + """
            [digipeater]
            ports = digi, quiet

            [aprs]
            ports = digi

            [igate]
            server = 127.0.0.1:%d
            call = N0GW-10
            ports = gate
            transmit = gate
            via = WIDE1-1
            rate = 100

            [beacon site]
            ports = quiet
            call = N0GW-10
            latitude = 49.05833
            longitude = 72 01.75 W
            symbol = I&
            text = "On the hill; two-way"
            igate = yes
            delay = 1h

            [id]
            every = 1s
            """.formatted(SERVER_PORT);
    private static final NodeProcess NODE = BED.stoppedNode(CONFIGURATION);

    @BeforeAll
    static void start() {
        NODE.start();
        List.of("digi", "cross", "gate", "quiet").forEach(port -> NODE.awaitPort(port, "up"));
    }

    @Test
    void everyDigipeatingCaseGivesTheRecommendedResult() throws IOException {
        List<List<String>> rows = rows("digipeat.tsv");
        for (List<String> row : rows) {
            boolean followAprx =
                    row.get(4).contains("prefer: aprx") || row.get(0).startsWith("N0CALL");
            assertEquals(expected(row.get(followAprx ? 2 : 1)), repeats(row.get(0)), row.get(4));
        }
        assertEquals(44, rows.size());
        assertTrue(NODE.shell("aprs:digipeater").contains("up to WIDE2-2"));
    }

    @Test
    void everyGatingCaseGivesWhatDireWolfGaveAndABeaconGoesBothWays() throws IOException {
        Dialogue server = logIn();
        List<List<String>> rows = rows("igate.tsv");
        for (List<String> row : rows) {
            List<String> result = row.get(0).equals("radio") ? uploads(server, row.get(1)) : sends(server, row.get(1));
            assertEquals(expected(row.get(3).replace("APDW18", "APZTRL")), result, row.get(1));
        }
        assertEquals(32, rows.size());
        assertTrue(NODE.shell("aprs:stations").contains("N0NOP"));

        String report = ":!4903.50NI07201.75W&On the hill; two-way";
        assertTrue(NODE.shell("beacon:send site").contains("Sent on quiet"));
        assertEquals(
                "N0GW-10>APZTRL" + report,
                text(QUIET.next(frame -> frame.source().ssid() == 10)));
        assertEquals("N0GW-10>APZTRL,TCPIP*" + report + "\r\n", server.expect("\n"));
    }

    @Test
    void aRadioPortThatHasRepeatedIdentifies() {
        QUIET.sendUi("N0USR>CQ,N0DIG:hello");
        assertEquals(
                "N0DIG>ID:N0DIG",
                text(QUIET.next(frame -> frame.destination().base().equals("ID"))));
    }

    @Test
    void aFillInWaitsAndYieldsToAnotherDigipeater() {
        with("ports = digi\nrole = fill-in\nviscous-delay = 3s\nmax-delay = 2m", () -> {
            DIGI.sendUi("N0SRC>APRS,WIDE1-1,WIDE2-1:>helped");
            DIGI.sendUi("N0SRC>APRS,N0BIG*,WIDE2-1:>helped");
            DIGI.sendUi("N0SRC>APRS,WIDE2-1:>too far");

            assertEquals(List.of("N0SRC>APRS,N0DIG-1*,WIDE2-1:>alone"), repeats("N0SRC>APRS,WIDE1-1,WIDE2-1:>alone"));
        });
    }

    @Test
    void pathsArePreemptedTrappedAndCarriedToAnotherBand() {
        with("ports = digi, cross\ncross-band = digi>cross\npreempt = yes\ntrap = yes", () -> {
            assertEquals(
                    List.of("N0SRC>APRS,N0ONE,N0DIG-1*,N0END:>early"),
                    repeats("N0SRC>APRS,N0ONE*,N0TWO,N0DIG-1,N0END:>early"));
            assertEquals(List.of("N0SRC>APRS,N0DIG-1*:>greedy"), repeats("N0SRC>APRS,WIDE7-7:>greedy"));
            assertEquals(
                    List.of("N0SRC>APRS,N0ONE,N0DIG-2*,N0END:>early"), untilMark(() -> text(CROSS.next(any -> true))));
            assertEquals(List.of("N0SRC>APRS,N0DIG-2*:>greedy"), untilMark(() -> text(CROSS.next(any -> true))));

            CROSS.sendUi("N0SRC>APRS,WIDE1-1:>one way");
            assertEquals("N0SRC>APRS,N0DIG-2*:>one way", text(CROSS.next(any -> true)));
            assertEquals(List.of(), repeats("N0SRC>APRS:>no path"));
        });
    }

    /** Runs a test with other keys in {@code [aprs]}. */
    private static void with(String keys, Runnable test) {
        NODE.reload(CONFIGURATION.replace("[aprs]\nports = digi", "[aprs]\n" + keys));
        try {
            test.run();
        } finally {
            NODE.reload(CONFIGURATION);
        }
    }

    private static Dialogue logIn() throws IOException {
        try (ServerSocket listener = Loopback.listen(SERVER_PORT)) {
            listener.setSoTimeout((int) Wait.PATIENCE.toMillis());
            Dialogue server = BED.add(Dialogue.over(listener.accept())).send("# mock\r\n");
            assertTrue(server.expect("\n").matches("user N0GW-10 pass 31365 vers Trellis \\S+\r\n"));
            return server.send("# logresp N0GW-10 verified, server MOCK\r\n");
        }
    }

    /** A marked packet follows each case, so that "nothing was sent" needs no waiting. */
    private static List<String> repeats(String packet) {
        DIGI.sendUi(packet);
        DIGI.sendUi("N0MRK>APRS,WIDE1-1:>mark " + MARKS.incrementAndGet());
        return untilMark(() -> text(DIGI.next(any -> true)));
    }

    private static List<String> uploads(Dialogue server, String packet) {
        GATE.sendUi(packet);
        GATE.sendUi("N0MRK>APRS:>mark");
        return untilMark(() -> server.expect("\r\n").replace("\r\n", ""));
    }

    private static List<String> sends(Dialogue server, String line) {
        server.send(line + "\r\nN0SRV>APRS,TCPIP*,qAC,MOCK::N0MRK    :mark\r\n");
        return untilMark(() -> text(GATE.next(any -> true)));
    }

    private static List<String> untilMark(Supplier<String> packets) {
        return Stream.generate(packets)
                .takeWhile(packet -> !packet.contains("N0MRK"))
                .toList();
    }

    private static String text(Frame frame) {
        return Tnc2.format(frame).toLatin1();
    }

    private static List<String> expected(String cell) {
        return Stream.of(cell).filter(packet -> !packet.equals("-")).toList();
    }

    private static List<List<String>> rows(String name) throws IOException {
        Path file =
                Product.root().resolve("bundles/link/aprs/src/test/resources").resolve(name);
        return Files.readAllLines(file).stream()
                .skip(1)
                .map(line -> Stream.of(line.split("\t", -1))
                        .map(cell -> ESCAPE.matcher(cell)
                                .replaceAll(octet -> Bytes.hex(octet.group(1)).toLatin1()))
                        .toList())
                .toList();
    }
}
