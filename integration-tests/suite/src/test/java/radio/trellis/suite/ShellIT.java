package radio.trellis.suite;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import radio.trellis.api.frame.Tnc2;
import radio.trellis.suite.harness.Dialogue;
import radio.trellis.suite.harness.HubStation;
import radio.trellis.suite.harness.KissHub;
import radio.trellis.suite.harness.NodeProcess;
import radio.trellis.suite.harness.Product;
import radio.trellis.suite.harness.Program;
import radio.trellis.suite.harness.TestBed;

/** {@code trellis shell} and the prompt of {@code trellis run}, as real processes. */
class ShellIT {
    @RegisterExtension
    static final TestBed BED = new TestBed();

    private static KissHub hub;
    private static NodeProcess node;

    @BeforeAll
    static void start() {
        hub = BED.kissHub();
        node = BED.node("[node]\ncall = N0NOD\n" + hub.portSection("vhf"));
        node.awaitPort("vhf", "up");
    }

    @Test
    void argumentsArriveAsTheCallersShellMadeThem() {
        assertEquals(
                0,
                shell("node:send", "vhf", "CQ", "--from", "N0NOD-7", "007", "it's  \"50%\"; $5 | a&b")
                        .awaitExit());
        assertEquals(
                "N0NOD-7>CQ:007 it's  \"50%\"; $5 | a&b",
                Tnc2.format(hub.next(frame -> frame.source().ssid() == 7)).toLatin1());
    }

    @Test
    void aFailureIsStatusOneAndOneLine() {
        Program failed = shell("node:heard", "uhf");
        assertEquals(1, failed.awaitExit());
        assertEquals("there is no port 'uhf'; the ports are vhf\n", failed.output());

        Program nobody = BED.trellis("shell", "--home", BED.folder("empty").toString(), "node:status");
        assertEquals(1, nobody.awaitExit());
        assertTrue(nobody.output().startsWith("trellis: no node is running on "), nobody.output());
    }

    @Test
    void aScriptFromWindowsUpdatesTheShellFromItsOwnFolderAndGoesOn() throws IOException {
        Path folder = BED.folder("jars");
        Files.copy(Product.bundle("shell"), folder.resolve("new shell.jar"));
        Typist script = new Typist(BED.start(
                "script",
                Product.command("shell", "--home", node.home().toString()).directory(folder.toFile())));
        script.type("\uFEFF# upgrade\r\nplugin:update shell \"new shell.jar\"\r\nnope\r\necho café\r\n"
                .getBytes(StandardCharsets.UTF_16LE));

        assertEquals(1, script.finish());
        assertTrue(
                script.program().output().matches("updated shell .*\nunknown command 'nope'.*\ncafé\n"),
                script.program().output());
    }

    @Test
    void aConversationOutlivesUpdatesOfTheShellAndTheLinkLayer() throws IOException {
        HubStation bbs = hub.station("N0BBS");
        Typist sysop = new Typist(shell("node:connect", "ax25:vhf/N0BBS?from=Q2USR"));
        Dialogue far = bbs.accept();
        sysop.sees("*** Connected");
        node.shell("plugin:update shell; plugin:update ax25");

        sysop.type("hello\n");
        far.expect("hello\r");
        far.send("\033[2Jone\rtwo\r");
        sysop.sees("<0x1b>[2Jone\ntwo\n");
        far.close();
        assertEquals(0, sysop.program().awaitExit(), sysop.program().output());
    }

    @Test
    void theTerminalCompletesInterruptsAndRemembers() throws IOException {
        Typist sysop = Typist.onTerminal(BED, "shell", node.home()).sees("N0NOD> ");
        sysop.type("node:sen\tv\tTAB typed\r").sees("Queued N0NOD>TAB on vhf", "N0NOD> ");
        sysop.type("\020\r").sees("Queued", "Queued", "N0NOD> ");

        sysop.type("node:monitor\r");
        node.awaitShell("node:status", "watchers 1");
        sysop.type("\003").sees("node:monitor", "N0NOD> ");
        node.awaitShell("node:status", "watchers 0");

        sysop.type("plugin:update shel\t\r").sees("updated shell", "N0NOD> ");
        sysop.type("node:connect call:N0NOD\r").sees("Welcome");
        sysop.type("B\r").sees("*** Disconnected", "N0NOD> ");
        sysop.type("exit\r");
        assertEquals(0, sysop.finish());
        assertFalse(Files.readString(node.home().resolve("data/shell/history")).contains(":B\n"));
    }

    @Test
    void runOnATerminalGivesThePromptAndStopsFromIt() throws IOException {
        NodeProcess other = BED.stoppedNode("[node]\ncall = N0TWO\n");
        Typist sysop = Typist.onTerminal(BED, "run", other.home()).sees("ready", "N0TWO> ");
        sysop.type("\003").sees("Ctrl-D leaves", "N0TWO> ");
        sysop.type("node:stop\r").sees("The node is stopping.");

        assertEquals(0, sysop.finish());
        assertFalse(Files.exists(other.home().resolve("data/shell/socket")));
    }

    private static Program shell(String... words) {
        return BED.trellis(
                Stream.concat(Stream.of("shell", "--home", node.home().toString()), Stream.of(words))
                        .toArray(String[]::new));
    }
}
