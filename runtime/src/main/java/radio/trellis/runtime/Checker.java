package radio.trellis.runtime;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import radio.trellis.shell.wire.ShellClient;

/** Checks files against the plugins of a home. It runs them in a folder of its own, so a running node is left alone. */
final class Checker implements Closeable {
    private static final String CONFIG_COMMANDS = "radio.trellis.config.internal.osgi.CommandsComponent";

    private final Path folder;
    private final EmbeddedNode node;

    private Checker(Path folder, EmbeddedNode node) {
        this.folder = folder;
        this.node = node;
    }

    static Checker open(Path home) throws LaunchException, IOException {
        Path folder = Files.createTempDirectory("trellis-check");
        try {
            return new Checker(folder, EmbeddedNode.boot(folder, home));
        } catch (LaunchException | IOException e) {
            Workspace.delete(folder);
            throw e;
        }
    }

    Findings check(Path file) throws LaunchException {
        Findings found = Findings.of(node.call(EmbeddedNode.CONFIG_FILE, "check", file));
        return new Findings(
                found.errors(),
                Stream.concat(node.warnings().stream(), found.warnings().stream())
                        .toList());
    }

    /** The errors in a text that has no file yet, and so without file and line. */
    List<String> errorsIn(String text) throws LaunchException, IOException {
        return numberedErrorsIn(text).stream()
                .map(error -> error.replaceFirst("^\\d+: ", ""))
                .toList();
    }

    /** The same, each starting with its line's number if it has one. */
    List<String> numberedErrorsIn(String text) throws LaunchException, IOException {
        Path draft = Files.writeString(folder.resolve("draft"), text);
        return check(draft).errors().stream()
                .map(error -> error.replaceFirst("^.*?draft: ?", ""))
                .toList();
    }

    /** The plugins' sections and keys, as Markdown. */
    String reference() throws LaunchException {
        return String.valueOf(node.call(CONFIG_COMMANDS, "reference"));
    }

    /** Runs the node with a text that has no errors, until this is closed. */
    ShellClient tryOut(String text) throws LaunchException, IOException {
        Files.writeString(HomeOption.configuration(folder), text);
        Findings.of(node.call(EmbeddedNode.CONFIG_FILE, "reload")).orThrow();
        return new ShellClient(folder, folder);
    }

    /** Has jSerialComm unpack its native library, which it leaves writable by all, where nobody else can reach it. */
    void holdNativeLibraries() {
        System.setProperty("java.io.tmpdir", node.scratch().toString());
    }

    @Override
    public void close() throws IOException {
        node.close();
        Workspace.delete(folder);
    }
}
