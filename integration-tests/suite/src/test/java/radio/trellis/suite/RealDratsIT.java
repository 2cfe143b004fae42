package radio.trellis.suite;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.regex.Pattern;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import radio.trellis.suite.harness.Loopback;
import radio.trellis.suite.harness.NodeProcess;
import radio.trellis.suite.harness.Pat;
import radio.trellis.suite.harness.RealDrats;
import radio.trellis.suite.harness.TestBed;

/** The real D-RATS and its real ratflector. */
class RealDratsIT {
    private static final String NODE = "N0NOD";
    private static final String PASSWORD = "secret";
    private static final String STATION = """
            [node]
            call = N0NOD
            [mail]
            call = N0NOD-8
            [user N0AAA]
            password = secret
            [user N0BBB]
            password = secret
            [drats]
            position = 45.52, -122.68
            """;

    @RegisterExtension
    final TestBed bed = new TestBed();

    private final int port = Loopback.freePort();

    @BeforeAll
    static void needsDrats() {
        RealDrats.source();
    }

    private NodeProcess ratflector(String more) {
        return bed.node(STATION + more + "\n[ratflector]\nlogin = yes\nlisten = " + Loopback.address(port) + "\n");
    }

    private RealDrats station(String call, int at) {
        return new RealDrats(bed, call, "net", Integer.toString(at), PASSWORD);
    }

    @Test
    void withTrellisAsItsRatflector() throws IOException {
        NodeProcess node = ratflector("");
        everything(node, station("N0AAA", port));
    }

    @Test
    void withTrellisAsAClientOfTheRealRatflector() throws IOException {
        int real = RealDrats.ratflector(bed, PASSWORD, NODE, "N0AAA");
        NodeProcess node = bed.node(STATION + "ratflector-password = secret\nratflector = " + Loopback.address(real));
        node.awaitShell("drats:links", "up, ");
        everything(node, station("N0AAA", real));
    }

    @Test
    void twoRealStationsWorkThroughTrellisAcrossAnUpdate() throws IOException {
        NodeProcess node = ratflector("");
        RealDrats one = station("N0AAA", port);
        RealDrats two = station("N0BBB", port);
        one.run("chat", "CQCQCQ", "Grüße");
        two.await("chat N0AAA CQCQCQ Grüße").run("ping", "N0AAA").await("answer N0AAA Running D-RATS");

        byte[] content = noise(one.file("map.bin"), 6000);
        one.run("file", "N0BBB", "map.bin");
        node.shell("plugin:update drats");
        assertArrayEquals(
                content, Files.readAllBytes(two.await("received map.bin").file("map.bin")));

        two.run("form", "email", "N0AAA", "N0AAA", "Thanks", "Got it");
        one.await("form email from N0BBB to N0AAA | Thanks | Got it");
    }

    @Test
    void aFileSurvivesTheLossOfBlockZeroAtTheWrap() throws IOException {
        NodeProcess node = ratflector("block-size = 16");
        RealDrats drats = station("N0AAA", port).run("lose-wrap");
        byte[] content = noise(node.home().resolve("wrap.bin"), 4400);

        node.shell("drats:send -b N0AAA wrap.bin");
        drats.await("lost block 0").await("received wrap.bin");
        assertArrayEquals(content, Files.readAllBytes(drats.file("wrap.bin")));
    }

    @Test
    void aFormReachesPatAndTheReplyComesBack() {
        int winlink = Loopback.freePort();
        Pat pat = Pat.debian(bed, "N0PAT");
        ratflector("[b2f]\nlisten = " + Loopback.address(winlink));
        RealDrats drats = station("N0AAA", port);

        drats.run("form", "ICS213_US_OS", NODE, "WL2K:N0PAT", "Cots & water", "Send 40 cots")
                .await("sent ICS213_US_OS.xml");
        pat.exchange(winlink, "", NODE);
        String message = String.join("", pat.messages("in").values());
        for (String part : List.of("From: N0AAA", "Subject: Cots & water", "Message: Send 40 cots", "drats-form.xml")) {
            assertTrue(message.contains(part), message);
        }

        pat.compose("Re: Cots", 300, "--cc", "N0EOC", "N0AAA");
        pat.exchange(winlink, "", NODE);
        drats.await("N0PAT to N0AAA | Re: Cots | Hello | cc ").await("N0EOC [('data.bin', 300)]");
    }

    @ParameterizedTest
    @CsvSource({"kiss, raw-ports = vhf", "serial, device = NEAR"})
    void overASerialLine(String link, String key) throws IOException {
        Path near = bed.folder("line").resolve("near");
        Path far = near.resolveSibling("far");
        bed.debian(bed.folder("socat"), "socat", "-d", "-d", "pty,rawer,link=" + near, "pty,rawer,link=" + far)
                .awaitOutput("starting data transfer loop");
        String tnc = link.equals("kiss") ? "\n[port vhf]\ndriver = kiss-serial\nbitrate = 9600\ndevice = NEAR\n" : "";
        NodeProcess node = bed.node((STATION + key + tnc).replace("NEAR", near.toString()));
        node.awaitShell("drats:links", Pattern.compile("\\bup\\b"));
        RealDrats drats = new RealDrats(bed, "N0AAA", link, far.toString());

        drats.run("ping", NODE).await("answer N0NOD Running Trellis");
        byte[] content = noise(node.home().resolve("out.bin"), 900);
        node.shell("drats:send -b N0AAA out.bin");
        assertArrayEquals(
                content, Files.readAllBytes(drats.await("received out.bin").file("out.bin")));
        drats.run("file", NODE, "out.bin").await("sent out.bin");
        assertArrayEquals(content, Files.readAllBytes(node.home().resolve("data/drats/received/out.bin")));
    }

    private static void everything(NodeProcess node, RealDrats drats) throws IOException {
        drats.run("chat", "CQCQCQ", "hello from the shelter");
        node.awaitShell("drats:chat", "hello from the shelter");
        node.shell("drats:tell N0AAA 'a [EOB] in the text'");
        drats.await("chat N0NOD N0AAA a [EOB] in the text");
        drats.run("ping", NODE).await("answer N0NOD Running Trellis");
        assertTrue(node.shell("drats:ping N0AAA").contains("Running D-RATS"));
        node.awaitShell("drats:stations", "online: On watch");

        filesToDrats(node, drats);
        filesFromDrats(node, drats);
        requests(node, drats);

        drats.run("form", "email", NODE, NODE, "Supplies", "Water < 40 cases").await("sent email.xml");
        node.awaitShell("drats:transfers", "complete: message 1");
        node.shell("drats:message N0AAA 'Re: Supplies' 'Tea & <cake>'");
        drats.await("form email from N0NOD to N0AAA | Re: Supplies | Tea & <cake>");
        node.shell("drats:form N0AAA " + RealDrats.source().resolve("forms/radiogram.xml"));
        drats.await("form radiogram from N0NOD to N0AAA");
    }

    private static void filesToDrats(NodeProcess node, RealDrats drats) throws IOException {
        byte[] whole = noise(node.home().resolve("whole.bin"), 3000);
        node.shell("drats:send N0AAA whole.bin");
        assertArrayEquals(
                whole, Files.readAllBytes(drats.await("received whole.bin").file("whole.bin")));

        byte[] cut = noise(node.home().resolve("cut.bin"), 3100);
        drats.run("lose-from", "3");
        node.shellFailure("drats:send N0AAA cut.bin");
        drats.await("Transfer Interrupted").run("lose-from", "256");
        assertTrue(node.shell("drats:send N0AAA cut.bin").contains("resumed at byte 1024"));
        assertArrayEquals(
                cut, Files.readAllBytes(drats.await("received cut.bin").file("cut.bin")));
    }

    private static void filesFromDrats(NodeProcess node, RealDrats drats) throws IOException {
        Path received = node.home().resolve("data/drats/received");
        byte[] whole = noise(drats.file("first.bin"), 3200);
        drats.run("file", NODE, "first.bin").await("sent first.bin");
        assertArrayEquals(whole, Files.readAllBytes(received.resolve("first.bin")));

        byte[] cut = noise(drats.file("second.bin"), 4085);
        drats.run("lose-from", "3").run("file", NODE, "second.bin");
        String row = node.awaitShell("drats:transfers", "25%")
                .lines()
                .filter(line -> line.contains("25%"))
                .findFirst()
                .orElseThrow();
        node.shell("drats:cancel " + row.split(" ", 2)[0]);
        drats.await("files/second.bin')");
        assertFalse(Files.exists(received.resolve("second.bin")));
        drats.run("lose-from", "256").run("file", NODE, "second.bin").await("sent second.bin");
        node.awaitShell("drats:transfers", "second.bin, resumed at byte 1024");
        assertArrayEquals(cut, Files.readAllBytes(received.resolve("second.bin")));
    }

    private static void requests(NodeProcess node, RealDrats drats) throws IOException {
        noise(Files.createDirectories(node.home().resolve("data/drats/shared")).resolve("plan.txt"), 100);
        drats.run("ask", NODE, "RPCGetVersion").await("'version': 'Trellis");
        drats.run("ask", NODE, "RPCFileListJob").await("'plan.txt': '100 B (");
        drats.run("ask", NODE, "RPCPullFileJob", "fn", "plan.txt").await("received plan.txt");
        drats.run("ask", NODE, "RPCPositionReport", "st", ".").await("fix N0NOD 45.52 -122.68");
        drats.run("ask", NODE, "RPCCheckMail").await("No mail waits here");
        assertTrue(node.shell("drats:ask N0AAA files").contains("whole.bin"));
        node.shell("drats:ask N0AAA file whole.bin");
        node.awaitShell("drats:transfers", "saved as whole.bin");
    }

    private static byte[] noise(Path file, int length) throws IOException {
        byte[] content = new byte[length];
        new Random(length).nextBytes(content);
        Files.write(file, content);
        return content;
    }
}
