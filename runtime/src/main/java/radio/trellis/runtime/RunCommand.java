package radio.trellis.runtime;

import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import radio.trellis.runtime.shell.NodePrompt;

@Command(name = "run", description = "Run the node until it is told to stop.")
final class RunCommand implements Callable<Integer> {
    @Mixin
    private HomeOption home = new HomeOption();

    @Override
    public Integer call() throws LaunchException, IOException {
        return run(home.path());
    }

    int run(Path folder) throws LaunchException, IOException {
        // jSerialComm unpacks its native library there, writable by all.
        System.setProperty("java.io.tmpdir", Workspace.scratchOf(folder).toString());
        EmbeddedNode node = EmbeddedNode.start(folder);
        CompletableFuture<Void> stopped = new CompletableFuture<>();
        StopSignals.onStop(() -> {
            node.close();
            stopped.complete(null);
        });
        node.warnings().forEach(warning -> System.err.println("warning: " + warning));
        System.out.println("Trellis " + Installation.version() + " is ready on " + folder);
        Thread watcher = new Thread(
                () -> {
                    try {
                        node.awaitStop();
                    } catch (InterruptedException e) {
                        Thread.currentThread().interrupt();
                    }
                    stopped.complete(null);
                },
                "trellis-await-stop");
        watcher.start();
        NodePrompt.offerUntil(stopped, folder, node::close);
        // The framework has stopped, but the workspace may not have been given back yet.
        node.close();
        return 0;
    }
}
