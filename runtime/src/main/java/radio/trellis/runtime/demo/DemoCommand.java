package radio.trellis.runtime.demo;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import radio.trellis.runtime.LaunchException;
import radio.trellis.runtime.StopSignals;
import radio.trellis.runtime.shell.OwnConsole;
import radio.trellis.runtime.shell.Terminals;
import radio.trellis.shell.console.Console;

/** {@code trellis demo}. */
@Command(name = "demo", description = "Try Trellis on a small simulated network, with no radio and no configuration.")
public final class DemoCommand implements Callable<Integer> {
    @Option(
            names = "--home",
            paramLabel = "DIR",
            description = "Where to make the demo's temporary folder. No node there is touched.")
    private Path parent = Path.of(System.getProperty("java.io.tmpdir"));

    @Override
    public Integer call() throws IOException, LaunchException, InterruptedException {
        CompletableFuture<Void> stop = new CompletableFuture<>();
        StopSignals.onStop(() -> stop.complete(null));
        System.out.println("Starting three nodes...");
        try (DemoNetwork network = new DemoNetwork(Files.createDirectories(parent.toAbsolutePath()))) {
            network.start();
            try (Console console = OwnConsole.open(network.shell(DemoNetwork.HILL));
                    Background threads = new Background("show")) {
                console.announce(network.withWebPage(DemoNetwork.resource("welcome.txt"))
                                .replace(
                                        "@home@", network.home(DemoNetwork.HILL).toString())
                        + "\n");
                Traffic traffic = new Traffic(console);
                threads.start(() -> traffic.watch(network.shell(DemoNetwork.HILL)));
                threads.start(() -> {
                    Traffic.awaitWatching(network.shell(DemoNetwork.HILL));
                    Townsfolk.start(network, threads);
                });
                threads.start(() -> {
                    network.awaitStop(DemoNetwork.HILL);
                    stop.complete(null);
                });
                if (!Terminals.isAttached()) {
                    Traffic.awaitLife(network.shell(DemoNetwork.HILL), stop);
                }
                return console.run(stop, traffic::obey);
            }
        }
    }
}
