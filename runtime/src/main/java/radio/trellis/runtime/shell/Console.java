package radio.trellis.runtime.shell;

import java.io.Closeable;
import java.io.IOException;
import java.util.concurrent.CompletableFuture;
import java.util.function.Predicate;
import radio.trellis.shell.wire.ShellClient;

/** Reads commands from standard input, and runs them on a node. */
public interface Console extends Closeable {
    /** A prompt with line editing on a terminal, and otherwise a script. JLine is loaded only for the first. */
    static Console open(ShellClient client) throws IOException {
        return Terminals.isAttached() ? TerminalConsole.open(client) : new PlainConsole(client);
    }

    /** Whether a line is one of those that end the session. */
    static boolean isExit(String line) {
        return line.strip().equalsIgnoreCase("exit") || line.strip().equalsIgnoreCase("quit");
    }

    /**
     * Runs until {@code exit} or the end of input, and returns the exit status.
     *
     * @param stop ends it early
     * @param local sees each line first, and returns true if it has dealt with it
     */
    int run(CompletableFuture<?> stop, Predicate<String> local) throws IOException;

    /** Prints a line from any thread, without disturbing one that is being typed. */
    void announce(String line);

    /** The same for background chatter, which a terminal dims, and leaves out while a command runs. */
    default void murmur(String line) {
        announce(line);
    }

    @Override
    default void close() throws IOException {}
}
