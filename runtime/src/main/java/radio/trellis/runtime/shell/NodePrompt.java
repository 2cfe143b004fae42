package radio.trellis.runtime.shell;

import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.CompletableFuture;
import radio.trellis.shell.console.Console;
import radio.trellis.shell.wire.ShellClient;

/** The prompt of {@code trellis run}: an ordinary client, in the node's own process. */
public final class NodePrompt {
    private NodePrompt() {}

    /**
     * Gives a prompt if there is a terminal, and returns once the node has stopped.
     *
     * @param stop stops the node; run when the sysop leaves the prompt
     */
    public static void offerUntil(CompletableFuture<?> stopped, Path home, Runnable stop) {
        if (Terminals.isAttached() && Terminals.isInForeground()) {
            try (Console console = OwnConsole.open(new ShellClient(home, Path.of("")))) {
                console.announce("'help' lists the commands. 'exit' or Ctrl-D stops the node.");
                console.run(stopped, line -> false);
                stop.run();
            } catch (IOException e) {
                System.err.println("warning: there is no prompt: " + e.getMessage());
            }
        }
        stopped.join();
    }
}
