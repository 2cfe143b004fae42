package radio.trellis.runtime.shell;

import java.io.FileDescriptor;
import java.io.FileInputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import org.jline.terminal.Terminal;
import org.jline.terminal.TerminalBuilder;
import radio.trellis.shell.console.Console;
import radio.trellis.shell.console.PlainConsole;
import radio.trellis.shell.console.TerminalConsole;
import radio.trellis.shell.wire.ShellClient;

/** The console on this process's own streams. */
public final class OwnConsole {
    private OwnConsole() {}

    /** A prompt with line editing on a terminal, and otherwise a script. JLine is loaded only for the first. */
    public static Console open(ShellClient client) throws IOException {
        if (!Terminals.isAttached()) {
            return plain(client);
        }
        return new TerminalConsole(client, terminal());
    }

    /** This process's terminal, which the caller must close. */
    public static Terminal terminal() throws IOException {
        return TerminalBuilder.builder()
                .system(true)
                .dumb(true)
                .encoding(StandardCharsets.UTF_8)
                .build();
    }

    /** It avoids {@code System.in}, which a node in this JVM replaces. */
    static Console plain(ShellClient client) {
        return new PlainConsole(
                client,
                new FileInputStream(FileDescriptor.in),
                new FileOutputStream(FileDescriptor.out),
                new FileOutputStream(FileDescriptor.err),
                Terminals.isAttached());
    }
}
