package radio.trellis.suite.upgrade;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static radio.trellis.suite.upgrade.Fixtures.ask;
import static radio.trellis.suite.upgrade.Fixtures.assertHas;

import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.MalformedException;
import radio.trellis.api.frame.Tnc2;
import radio.trellis.suite.harness.Dialogue;
import radio.trellis.suite.harness.KissHub;
import radio.trellis.suite.harness.Loopback;
import radio.trellis.suite.harness.NodeProcess;
import radio.trellis.suite.harness.Product;
import radio.trellis.suite.harness.Program;
import radio.trellis.suite.harness.TestBed;

/** What docs/plugins.md tells an author to do. */
class PluginKitIT {
    @RegisterExtension
    final TestBed bed = new TestBed();

    @Test
    @Tag("online")
    void aNewPluginIsBuiltInstalledAndConnectedToWithNoRestart() {
        KissHub hub = bed.kissHub();
        String configuration = "[node]\ncall = N0NOD\n" + hub.portSection("vhf");
        NodeProcess node = bed.node(configuration);
        Path desk = bed.folder("author");
        Path project = desk.resolve("hill-talk");

        succeed(desk, Product.command("new-plugin", "hill-talk"));
        assertHas("Tests run: 2, Failures: 0, Errors: 0", succeed(project, Maven.command("package")));
        succeed(
                project,
                Product.command("shell", "--home", node.home().toString(), "plugin:install", "target/hill-talk.jar"));

        hub.awaitClients(1);
        Dialogue user = hub.station("Q2USR").connect("N0NOD").send("HILLTALK\r");
        user.expect("Hello Q2USR, this is hill-talk. You are caller 1.\r");
        node.reload(configuration + "[hill-talk]\ncall = N0NOD-5\n");
        hub.station("Q3USR").connect("N0NOD-5").expect("You are caller 2.\r");
        assertEquals("still here", ask(user, "still here"));

        assertTrue(Files.exists(Product.installation().resolve("kit/api-sources.jar")));
        Program again =
                bed.start("again", Product.command("new-plugin", "hill-talk").directory(desk.toFile()));
        assertEquals(1, again.awaitExit());
        assertHas("is not empty", again.output());
    }

    @Test
    void theThreeExamplesWorkInANode() throws IOException, MalformedException {
        KissHub hub = bed.kissHub();
        String configuration = "[node]\ncall = N0NOD\n" + hub.portSection("vhf");
        NodeProcess node = bed.node(configuration);
        node.shell("plugin:install " + Product.root().resolve("docs/examples/target/examples.jar"));
        try (DatagramSocket modem = new DatagramSocket(0, InetAddress.getLoopbackAddress())) {
            int listen = Loopback.freePort();
            node.reload(configuration + "[adder]\ncall = N0NOD-5\n[port soft]\ndriver = udp-modem\nlisten-port = "
                    + listen + "\nmodem-port = " + modem.getLocalPort() + "\n");
            node.awaitPort("soft", "up");
            byte[] frame = Tnc2.parse(Bytes.latin1("Q3FAR>CQ:hello")).encode().toArray();
            modem.send(new DatagramPacket(frame, frame.length, InetAddress.getLoopbackAddress(), listen));
        }
        node.awaitShell("node:heard", "Q3FAR");

        hub.awaitClients(1);
        hub.station("Q2USR").connect("N0NOD").send("SEEN Q3FAR\r").expect("Q3FAR was heard on soft");
        Dialogue adding = hub.station("Q4USR").connect("N0NOD-5");
        adding.send("40\r").expect("Total 40\r");
        node.shell("plugin:update examples");
        assertEquals("Total 42", ask(adding, "2"));
    }

    @Test
    void theGuideQuotesTheExamplesAsTheyAre() throws IOException {
        StringBuilder sources = new StringBuilder();
        try (Stream<Path> files = Files.walk(Product.root().resolve("docs/examples/src"))) {
            for (Path file : files.filter(Files::isRegularFile).toList()) {
                sources.append(Files.readString(file).replaceAll("\\s", ""));
            }
        }
        List<String> quoted = Pattern.compile("(?s)```java\n(.*?)```")
                .matcher(Files.readString(Product.root().resolve("docs/plugins.md")))
                .results()
                .map(block -> block.group(1))
                .toList();

        assertFalse(quoted.isEmpty());
        quoted.forEach(block -> assertTrue(sources.indexOf(block.replaceAll("\\s", "")) >= 0, block));
    }

    private String succeed(Path directory, ProcessBuilder command) {
        Program program = bed.start("author", command.directory(directory.toFile()));
        assertEquals(0, program.awaitExit(Maven.PATIENCE), program::output);
        return program.output();
    }
}
