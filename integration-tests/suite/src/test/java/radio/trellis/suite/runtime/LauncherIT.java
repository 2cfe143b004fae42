package radio.trellis.suite.runtime;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Comparator;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import radio.trellis.suite.harness.Dialogue;
import radio.trellis.suite.harness.KissHub;
import radio.trellis.suite.harness.NodeProcess;
import radio.trellis.suite.harness.Program;
import radio.trellis.suite.harness.TestBed;
import radio.trellis.suite.harness.Unchecked;

class LauncherIT {
    @RegisterExtension
    final TestBed bed = new TestBed();

    @Test
    void theNewestJavaPrintsNoWarningAndTheLogSurvivesItsDeletion() throws IOException {
        NodeProcess node = bed.stoppedNode(
                        "[node]\ncall = N0NOD\n[mail]\ncall = N0NOD-1\n[port a]\ndriver = kiss-serial\ndevice = /dev/null\n")
                .environment("JAVA_HOME", newestJava().toString())
                .environment("TRELLIS_LOG_LEVEL", "DEBUG")
                .start();
        node.awaitLog("not a serial device");
        node.shell("plugin:update mail");
        assertFalse(node.log().contains("ComponentHolder"), "the framework's own chatter is not for the sysop");

        // What a full disk once left, and what a sysop then does.
        Files.createFile(node.home().resolve("data/runtime/logback-INFO.xml"));
        Files.delete(node.home().resolve("log/trellis.log"));
        assertTrue(node.shellFailure("node:log").contains("'node:loglevel INFO' starts a new one"));
        node.shell("node:loglevel INFO");
        node.awaitShell("node:loglevel", "INFO");
        node.shell("config:set node alias=HILL");
        node.awaitLog("Configuration: ");

        assertEquals(0, node.stop());
        assertEquals(1, node.program().output().lines().count(), node.program()::output);
    }

    @Test
    void initWritesAFileThatRunsAndSigtermDisconnectsTheCallers() throws IOException {
        KissHub hub = bed.kissHub();
        Path home = bed.folder("h").resolve("a (b) & é");
        Program init = bed.trellis("init", "--home", home.toString(), "--listen", "0");
        try (OutputStream answers = init.process().getOutputStream()) {
            answers.write(("N0CALL\nn0nod\n" + hub.address() + "\n").getBytes(StandardCharsets.UTF_8));
        }
        assertEquals(0, init.awaitOutput("'N0CALL' is a placeholder").awaitExit());
        Path file = home.resolve("trellis.conf");
        assertEquals("rw-------", PosixFilePermissions.toString(Files.getPosixFilePermissions(file)));
        assertEquals(
                1,
                bed.trellis("init", "--home", home.toString(), "--call", "Q2USR")
                        .awaitOutput("left as it is")
                        .awaitExit());

        Files.write(Files.createDirectory(home.resolve("log")).resolve("trellis.log"), new byte[3 << 20]);
        Program node = bed.trellis("run", "--home", home.toString());
        node.process().getOutputStream().close();
        node.awaitOutput("ready");
        Program second = bed.trellis("run", "--home", home.toString());
        assertEquals(1, second.awaitOutput("another node is running").awaitExit());
        assertFalse(second.output().contains("ready"));
        assertEquals(0, bed.trellis("check", "--home", home.toString()).awaitExit());
        Dialogue caller = hub.awaitClients(1).station("Q2USR").connect("N0NOD");

        assertEquals(0, node.terminate().awaitExit());
        caller.awaitClose();
        assertEquals(1, hub.connections());
        assertTrue(Files.readString(home.resolve("log/trellis.log")).contains("Stopping"));
        assertTrue(Files.size(home.resolve("log/trellis.1.log")) > Files.size(home.resolve("log/trellis.log")));
    }

    @Test
    void checkAndRunNameEveryError() {
        NodeProcess node = bed.stoppedNode("[node]\ncall = N0CALL\n[port a]\ndriver = kiss-tcp\nadress = 8001\n");
        Path file = node.home().resolve("trellis.conf");
        List<String> errors = List.of(
                file + ":2: call: 'N0CALL' is a placeholder; put your own callsign here",
                file + ":5: unknown key 'adress'; did you mean 'address'?");

        for (Program program : List.of(
                bed.trellis("check", file.toString(), "--home", node.home().toString()),
                node.launch().program())) {
            assertEquals(1, program.awaitExit());
            assertEquals(errors, program.output().lines().toList());
        }
    }

    @Test
    void configurationFollowsTheFileAndThePlugins() throws IOException {
        KissHub hub = bed.kissHub();
        String secret = "007 is no password";
        String text = "[node]\ncall = N0NOD ; ours\n" + hub.portSection("vhf") + "\n[trouble a]\nkind = none\n";
        NodeProcess node = bed.node(text);
        node.program().awaitOutput("no installed plugin has the section 'trouble'");

        node.shell("plugin:install " + Trouble.pack(bed.folder("jar")));
        node.program().awaitOutput("trouble a is up");

        hub.awaitClients(1);
        assertEquals(
                "changed [port vhf]: description",
                node.shell("config:set port vhf description=1.50").strip());
        assertEquals(
                "changed [node]: sysop-password",
                node.shell("config:set node 'sysop-password=" + secret + "'").strip());
        String shown = node.shell("config:show");
        assertTrue(shown.contains("description = 1.50") && !shown.contains(secret), shown);
        assertEquals(List.of(node.home().resolve("trellis.conf")), filesWith(node.home(), secret));

        assertTrue(node.configure(text + "[aprs]\nrole = wid\n")
                .shellFailure("node:reload")
                .contains("did you mean 'wide'?"));
        String report = node.reload(text + "[trouble b]\nkind = throw\n[trouble c]\nkind = hang\n");
        assertTrue(report.contains("[trouble b] did not start: java.lang.IllegalStateException: no antenna"), report);
        node.awaitLog("at radio.trellis.suite.runtime.Trouble.start");
        assertEquals(1, hub.connections());

        assertEquals(0, node.stop());
        node.program().awaitOutput("not waiting any longer");
    }

    private static List<Path> filesWith(Path folder, String text) throws IOException {
        try (Stream<Path> tree = Files.walk(folder)) {
            return tree.filter(Files::isRegularFile)
                    .filter(file -> Unchecked.get(() -> Files.readString(file, StandardCharsets.ISO_8859_1))
                            .contains(text))
                    .toList();
        }
    }

    /** Of those that are installed beside the one that runs the tests. */
    private static Path newestJava() throws IOException {
        Path own = Path.of(System.getProperty("java.home"));
        try (Stream<Path> installed = Files.list(own.resolve(".."))) {
            return installed
                    .filter(java -> Files.exists(java.resolve("release")) && Files.exists(java.resolve("bin/java")))
                    .max(Comparator.comparingInt(LauncherIT::featureVersion))
                    .orElse(own);
        }
    }

    private static int featureVersion(Path java) {
        Matcher version = Pattern.compile("JAVA_VERSION=\"(\\d+)")
                .matcher(Unchecked.get(() -> Files.readString(java.resolve("release"))));
        return version.find() ? Integer.parseInt(version.group(1)) : 0;
    }
}
