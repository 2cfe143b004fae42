package radio.trellis.suite;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.net.ConnectException;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import radio.trellis.suite.harness.KissHub;
import radio.trellis.suite.harness.Loopback;
import radio.trellis.suite.harness.NodeProcess;
import radio.trellis.suite.harness.Peers;
import radio.trellis.suite.harness.Program;
import radio.trellis.suite.harness.TestBed;
import radio.trellis.suite.harness.Wait;
import radio.trellis.suite.upgrade.Census;
import radio.trellis.testkit.Limit;

/** The real OpenSSH client, with none of the user's own settings or keys. */
class SshIT {
    @RegisterExtension
    static final TestBed BED = new TestBed();

    private static final int PORT = Loopback.freePort();
    private static Path keys;
    private static KissHub hub;
    private static NodeProcess node;

    @BeforeAll
    static void start() throws IOException {
        keys = BED.folder("keys");
        hub = BED.kissHub();
        node = BED.node(
                "[node]\ncall = N0NOD\n[ssh]\nlisten = " + Loopback.address(PORT) + "\n" + hub.portSection("vhf"));
        node.awaitLog("nobody can log in until");
        authorize(newKey("sysop", "ed25519"));
        node.awaitPort("vhf", "up");
    }

    @Test
    void itListensOnlyWhereItIsTold() {
        assertThrows(ConnectException.class, () -> new Socket("127.0.0.2", PORT).close());
    }

    @Test
    void everyUsualKindOfKeyLogsInAndNothingElseDoes() throws IOException {
        for (String type : List.of("ecdsa", "rsa")) {
            authorize(newKey(type, type));
            assertEquals(0, ssh(type, "-T", "node:ports").awaitOutput("vhf").awaitExit());
        }
        newKey("stranger", "ed25519");
        assertEquals(
                255,
                ssh("stranger", "-T", "node:ports")
                        .awaitOutput("Permission denied (publickey).")
                        .awaitExit());

        String listed = node.shell("ssh:keys");
        for (String file : List.of("sysop.pub", "known_hosts")) {
            String fingerprint =
                    BED.debian(keys, "ssh-keygen", "-lf", file).awaitOutput(Pattern.compile("SHA256:\\S{43}"));
            assertTrue(listed.contains(fingerprint), listed);
        }
        assertEquals(
                "rwx------",
                PosixFilePermissions.toString(
                        Files.getPosixFilePermissions(node.home().resolve("data/ssh"))));
        Program forward = ssh("sysop", "-W" + hub.address());
        assertNotEquals(0, forward.awaitOutput("forwarding failed").awaitExit());
    }

    @Test
    void aKeyThatIsRemovedOrHasOptionsIsRefusedAndNoFileIsServed() throws IOException {
        Path list = node.home().resolve("authorized_keys");
        String before = Files.readString(list);
        Path key = newKey("former", "ed25519");
        authorize(key);
        assertEquals(0, ssh("former", "-T", "echo in").awaitExit());
        assertNotEquals(
                0,
                ssh("former", "-s", "sftp")
                        .awaitOutput("subsystem request failed")
                        .awaitExit());

        for (String now : List.of(before + "from=\"127.0.0.1\" " + Files.readString(key), before)) {
            Files.writeString(list, now);
            assertEquals(
                    255,
                    ssh("former", "-T", "echo in")
                            .awaitOutput("Permission denied")
                            .awaitExit());
        }
    }

    @Test
    @Limit("ssh: Sessions on one connection")
    void aFifthSessionEndsItsConnection() throws IOException {
        Program first = ssh("sysop", "-MSshared", "echo open; sleep 10m").awaitOutput("open");
        for (int session = 2; session <= 4; session++) {
            ssh("sysop", "-Sshared", "echo open; sleep 10m").awaitOutput("open");
        }
        assertTrue(first.process().isAlive());
        assertEquals(255, ssh("nobody", "-Sshared", "echo open").awaitExit());
        assertEquals(255, first.awaitExit());
    }

    @Test
    void commandsAndScriptsBehaveAsInTheLocalShell() throws IOException {
        Program good = ssh("sysop", "-T", "help | grep node:");
        assertEquals(0, good.awaitExit());
        assertEquals(node.shell("help | grep node:"), good.output());
        Program bad = ssh("sysop", "-T", "node:heard nowhere");
        assertEquals(1, bad.awaitExit());
        assertEquals(node.shellFailure("node:heard nowhere"), bad.output());

        Typist script = new Typist(ssh("sysop", "-T"));
        assertEquals(1, script.type("nonsense\r\necho 007\r\n").finish());
        script.sees("nonsense", "007\n");
    }

    @Test
    void aTerminalCompletesRemembersAndOutlivesAnUpdateOfTheShell() throws IOException {
        Typist sysop = new Typist(ssh("sysop", "-tt")).sees("N0NOD> ");
        sysop.type("node:por\t").sees("node:ports");
        sysop.type("\r").sees("kiss-tcp", "N0NOD> ");
        sysop.type("node:log -f\r").sees("SSH login from");
        sysop.type("\u0003").sees("SSH login from", "N0NOD> ");
        sysop.type("plugin:update shell\r").sees("updated shell", "N0NOD> ");
        sysop.type("node:send vhf CQ once more\r").sees("updated shell", "once more", "N0NOD> ");
        assertEquals(0, sysop.type("exit\r").program().awaitExit());

        Typist again = new Typist(ssh("sysop", "-tt")).sees("N0NOD> ");
        again.type("\u001bOA\u001bOA\r");
        Wait.until(
                "the recalled command to run",
                () -> hub.frames().stream()
                                .filter(frame -> frame.body().toLatin1().endsWith("once more"))
                                .count()
                        == 2);
        again.program().close();
    }

    @Test
    void anUpdateOverSshKeepsTheHostKeyAndLeavesNothingBehind() throws IOException {
        Census before = Census.of(BED, node);
        Typist prompt = new Typist(ssh("sysop", "-tt")).sees("N0NOD> ");
        Typist script = new Typist(ssh("sysop", "-T"))
                .type("echo waiting\nsleep 10m\necho a\necho b\n")
                .sees("waiting");

        ssh("sysop", "-T", "plugin:update ssh").awaitExit();
        prompt.program().awaitExit();
        script.program().awaitExit();
        node.awaitLog("updated ssh");
        Wait.until("no more than " + before, () -> Census.of(BED, node), now -> now.isWithin(before));
        assertEquals(0, ssh("sysop", "-T", "echo back").awaitOutput("back").awaitExit());
    }

    private static Path newKey(String name, String type) {
        assertEquals(
                0,
                BED.debian(keys, "ssh-keygen", "-q", "-t", type, "-N", "", "-C", name, "-f", name)
                        .awaitExit());
        return keys.resolve(name + ".pub");
    }

    private static void authorize(Path key) throws IOException {
        Files.write(
                node.home().resolve("authorized_keys"),
                Files.readAllBytes(key),
                StandardOpenOption.CREATE,
                StandardOpenOption.APPEND);
    }

    private static Program ssh(String key, String mode, String... command) {
        ProcessBuilder ssh =
                new ProcessBuilder(Peers.debian("ssh"), "-F", "none", "-i", key, "-p", Integer.toString(PORT), mode);
        Stream.of(
                        "BatchMode=yes",
                        "IdentitiesOnly=yes",
                        "IdentityAgent=none",
                        "LogLevel=ERROR",
                        "StrictHostKeyChecking=accept-new",
                        "UserKnownHostsFile=known_hosts")
                .forEach(option -> ssh.command().add("-o" + option));
        ssh.command().add("sysop@127.0.0.1");
        ssh.command().addAll(List.of(command));
        ssh.environment().put("TERM", "xterm");
        return BED.start("ssh", ssh.directory(keys.toFile()));
    }
}
