package radio.trellis.runtime.term;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import radio.trellis.runtime.HomeOption;
import radio.trellis.runtime.shell.OwnConsole;
import radio.trellis.runtime.shell.ShellCommand;
import radio.trellis.runtime.shell.Terminals;
import radio.trellis.shell.wire.ShellClient;
import radio.trellis.shell.wire.Words;

/** {@code trellis term}. The terminal runs in the node, which has the radios; this is its keyboard and screen. */
@Command(
        name = "term",
        description = {
            "Talk to a station through the running node; a lost link is called again.",
            "It follows a roundtable that you JOIN. With --rtp it also moves files: type /help."
        })
public final class TermCommand implements Callable<Integer> {
    @Mixin
    private HomeOption home = new HomeOption();

    @Option(names = "--rtp", description = "The far end is a [transfer] service: chat and files on one link.")
    private boolean rtp;

    @Option(
            names = "--wait",
            paramLabel = "TIME",
            description = "When input ends, hang up after this much silence. By default 10s, and 0s with --rtp.")
    private String quiet = "";

    @Parameters(paramLabel = "ADDRESS", description = "Such as ax25:vhf/N0NOD-6 or rose:3100609010/N0FAR-9.")
    private String address = "";

    @Override
    public Integer call() {
        List<String> words =
                new ArrayList<>(List.of("transfer:term", "--wait", quiet.isEmpty() ? (rtp ? "0s" : "10s") : quiet));
        if (rtp) {
            words.add("--rtp");
        }
        if (Terminals.isAttached()) {
            return onTerminal(words);
        }
        words.add(address);
        return ShellCommand.run(home.path(), words);
    }

    private int onTerminal(List<String> words) {
        ShellClient client = new ShellClient(home.path(), Path.of(""));
        try (TermScreen screen = new TermScreen(client, OwnConsole.terminal())) {
            screen.announce("*** Calling " + address + ". /help lists the commands, and Ctrl-C leaves.");
            if (screen.hasBars()) {
                words.add("--bars");
            }
            words.add(address);
            return client.execute(words.stream().map(Words::quote).collect(Collectors.joining(" ")), screen);
        } catch (IOException e) {
            System.err.println("trellis: " + e.getMessage());
            return 1;
        }
    }
}
