package radio.trellis.shell.console;

import java.io.Closeable;
import java.io.IOException;
import java.util.concurrent.CompletableFuture;
import java.util.function.Predicate;

/** Reads commands from a terminal or a script, and runs them on a node. */
public interface Console extends Closeable {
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

    /** Runs one command line, and returns its exit status. */
    int execute(String line) throws IOException;

    /** Prints a line from any thread, without disturbing one that is being typed. */
    void announce(String line);

    /** The same for background chatter, which a terminal dims, and leaves out while a command runs. */
    default void murmur(String line) {
        announce(line);
    }

    @Override
    default void close() throws IOException {}
}
