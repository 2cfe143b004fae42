package radio.trellis.suite.harness;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Objects;

/**
 * The Linux kernel's own AX.25, NET/ROM and ROSE, booted in qemu with a KISS port on each of two hubs. The head of
 * {@code integration-tests/linux-peer} lists its callsigns and services.
 */
public final class LinuxNode {
    private static final Duration BOOT_PATIENCE = Duration.ofMinutes(5);

    private final Dialogue console;
    private int commands;

    /** Starts the machine, and does not wait for it. */
    public LinuxNode(TestBed bed, KissHub trunk, KissHub user) {
        Path image = Peers.made("linux-peer/initrd").getParent();
        Peers.debian("qemu-system-x86_64");
        Path folder = bed.folder("linux");
        for (String file : List.of("initrd", "vmlinuz")) {
            Unchecked.run(() -> Files.createSymbolicLink(
                    folder.resolve(file), Objects.requireNonNull(image).resolve(file)));
        }
        String script = Product.root().resolve("integration-tests/linux-peer").toString();
        bed.start("qemu", new ProcessBuilder(script, "run", folder.toString(), "A"));
        Wait.until("qemu's sockets", () -> Files.exists(folder.resolve("A.user")));
        bed.socat(unixSocket(folder, "trunk"), trunk);
        bed.socat(unixSocket(folder, "user"), user);
        int port = Loopback.freePort();
        bed.debian(folder, "socat", unixSocket(folder, "con"), "tcp-listen:" + port + ",bind=127.0.0.1,reuseaddr");
        console = bed.tcp(port);
    }

    /** Waits for the boot, then attaches the ports and starts the echo services. */
    public LinuxNode start(String call, String roseAddress, String alias) {
        console.expect("# ", BOOT_PATIENCE);
        run("stty -echo; node " + call + " " + roseAddress + " " + alias);
        return this;
    }

    /** Runs a shell command on the machine, and returns what it printed. */
    public String run(String command) {
        int number = ++commands;
        // The quotes keep an echo of the command from being taken for its end.
        console.send(command + "; echo 'done'-" + number + "\n");
        return console.expect("done-" + number + "\r\n");
    }

    /** Repeats a command until it prints some text. */
    public void await(String command, String text) {
        Wait.until("Linux to show " + text, () -> run(command + "; sleep 1"), output -> output.contains(text));
    }

    /**
     * Has a program such as {@code rose_call} call a prompt, types a line, waits for some text, and says goodbye. The
     * program is kept off the console: a shell that shared it with one has been seen to exit.
     */
    public void converse(String program, String line, String answer) {
        run("rm -f /typed /shown; mkfifo /typed; " + program + " <>/typed >/shown 2>&1 & caller=$!");
        run("printf '" + line + "\\r\\n' >/typed");
        await("cat /shown", answer);
        run("printf 'B\\r\\n' >/typed; wait $caller");
    }

    private static String unixSocket(Path folder, String name) {
        return "unix-connect:" + folder.resolve("A." + name) + ",retry=100,interval=0.1";
    }
}
