package radio.trellis.suite.upgrade;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static radio.trellis.suite.upgrade.Fixtures.ask;
import static radio.trellis.suite.upgrade.Fixtures.assertHas;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import radio.trellis.api.frame.Frame;
import radio.trellis.suite.harness.Dialogue;
import radio.trellis.suite.harness.KissHub;
import radio.trellis.suite.harness.Loopback;
import radio.trellis.suite.harness.NodeProcess;
import radio.trellis.suite.harness.Program;
import radio.trellis.suite.harness.TestBed;
import radio.trellis.suite.harness.Unchecked;
import radio.trellis.suite.harness.Wait;
import radio.trellis.testkit.Limit;

/** What must not wear out, leak or be disturbed on a node that is never restarted. */
class LongLivedNodeIT {
    @RegisterExtension
    static final TestBed BED = new TestBed();

    private static final String PHRASE = "a phrase, with = and } in it";
    private static final int TELNET = Loopback.freePort();

    private static KissHub hub;
    private static NodeProcess node;

    @BeforeAll
    static void start() {
        hub = BED.kissHub();
        node = BED.node("[node]\ncall = N0NOD\nsysop-password = " + PHRASE + "\n" + hub.portSection("vhf")
                + "[aprs]\nports = vhf\n[user Q2USR]\npassword = " + PHRASE + "\n[telnet]\nlisten = " + TELNET + "\n");
        hub.awaitClients(1);
    }

    @Test
    void aPluginThatOthersCouldImportFromComesAndGoesUnnoticed() {
        Path jars = BED.folder("jars");
        node.shell("plugin:install "
                + Fixtures.jar(
                        jars,
                        "tally",
                        "1.0.0",
                        "tally1",
                        "Import-Package: " + Fixtures.PACKAGE + "words;resolution:=optional, *"));
        Dialogue user = hub.station("Q2AAA").connect("N0NOD-7");
        Program sysop = BED.trellis("shell", "--home", node.home().toString(), "node:monitor");
        node.awaitShell("node:status", "watchers 1");
        assertEquals("one 1", ask(user, "x"));

        user.send("x\r");
        node.shell("plugin:install "
                + Fixtures.jar(jars, "words", "1.0.0", "words", "Export-Package: " + Fixtures.PACKAGE + "words"));
        user.send("x\r");
        node.shell("plugin:remove words");

        assertEquals("one 2\rone 3\r", user.expect("3\r"));
        hub.sendUi("Q2AAA>CQ:the shell is still there");
        sysop.awaitOutput("the shell is still there");
        sysop.close();
        node.shell("plugin:remove tally");
    }

    @Test
    void fiftyRestartsLeaveNoThreadOrDescriptorBehind() {
        node.shell("plugin:stop kiss; plugin:start kiss; plugin:stop telnet; plugin:start telnet");
        node.awaitPort("vhf", "up");
        // Pools and Java's own threads come and go by a few. A leak would add fifty.
        long threads = count("task") + 5;
        long descriptors = count("fd") + 5;

        for (int i = 0; i < 50; i++) {
            node.shell("plugin:stop kiss; plugin:start kiss; plugin:stop telnet; plugin:start telnet");
        }

        node.awaitPort("vhf", "up");
        Wait.until("at most " + threads + " threads", () -> count("task"), now -> now <= threads);
        Wait.until("at most " + descriptors + " descriptors", () -> count("fd"), now -> now <= descriptors);
    }

    @Test
    void aPluginThatIsStoppedWhileFramesArriveFallsSilent() {
        for (int i = 0; i < 200; i++) {
            hub.sendUi("Q2BBB>APRS,WIDE2-1:>before " + i);
        }
        node.shell("plugin:stop aprs");
        hub.sendUi("Q2BBB>APRS,WIDE2-1:>while stopped");
        // The answer follows on the same port, so nothing sent for the frames above is still on its way.
        hub.station("Q2CCC").connect("N0NOD").close();
        node.shell("plugin:start aprs");
        hub.sendUi("Q2BBB>APRS,WIDE2-1:>afterwards");

        hub.next(frame -> isRepeatOf(frame, "afterwards"));
        assertTrue(hub.frames().stream().noneMatch(frame -> isRepeatOf(frame, "while stopped")));
        assertFalse(node.log().contains("ERROR"), node::log);
    }

    @Test
    void theFrameworksOwnCommandsShowNoPassword() throws IOException {
        Path report = node.home().resolve("report");
        node.shell("scr:info NodeComponent > '" + report + "'");
        assertHas("= ********", Files.readString(report));
        assertFalse(Files.readString(report).contains("a phrase"));
        for (String command : List.of(
                "scr:info NodeComponent", "scr:info UserComponent | grep -i password", "felix:inspect cap service")) {
            String shown = node.shell(command);
            assertHas("= ********", shown);
            assertFalse(shown.contains("a phrase") || shown.contains("in it"), command);
        }
        assertFalse(node.shell("cm:listconfigurations \"(service.pid=*)\"").contains("a phrase"));
    }

    @Test
    @Limit("core: The log")
    void theLogKeepsToFiveFiles() throws IOException {
        Path folder = node.home().resolve("log");
        for (int i = 0; i < 6; i++) {
            Files.writeString(folder.resolve("trellis.log"), "old\n".repeat(512 * 1024), StandardOpenOption.APPEND);
            node.shell("config:set port vhf description=" + i);
            assertTrue(Files.size(folder.resolve("trellis.log")) < 1 << 20);
        }

        try (Stream<Path> files = Files.list(folder)) {
            assertEquals(5, files.count());
        }
    }

    private static boolean isRepeatOf(Frame frame, String text) {
        return !frame.repeatedBy().isEmpty() && frame.body().toLatin1().contains(text);
    }

    private static long count(String what) {
        return Unchecked.get(() -> {
            try (Stream<Path> entries = Files.list(
                    Path.of("/proc", Long.toString(node.program().process().pid()), what))) {
                return entries.count();
            }
        });
    }
}
