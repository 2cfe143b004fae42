package radio.trellis.runtime.term;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jline.terminal.Terminal;
import org.jline.utils.AttributedString;
import org.jline.utils.InfoCmp.Capability;
import org.jline.utils.Status;
import radio.trellis.shell.console.TerminalConsole;
import radio.trellis.shell.wire.ClientIo;
import radio.trellis.shell.wire.ShellClient;

/** A real terminal: what arrives is printed above the line being typed, and progress bars stay at the foot. */
final class TermScreen implements ClientIo, AutoCloseable {
    /** Begins a line of bars, parted by tabs. Text from the air never has either character in it. */
    private static final String BARS = "\f";

    /** One send and one fetch. */
    private static final int ROWS = 2;

    private final TerminalConsole console;
    private final Optional<Status> foot;
    private final ByteArrayOutputStream line = new ByteArrayOutputStream();

    TermScreen(ShellClient client, Terminal terminal) {
        this.console = new TerminalConsole(client, terminal);
        boolean scrolls = terminal.getStringCapability(Capability.change_scroll_region) != null;
        this.foot = scrolls ? Optional.ofNullable(Status.getStatus(terminal)) : Optional.empty();
    }

    void announce(String text) {
        console.announce(text);
    }

    boolean hasBars() {
        return foot.isPresent();
    }

    @Override
    public void output(byte[] bytes) {
        for (byte each : bytes) {
            line.write(each);
            if (each == '\n') {
                show(line.toString(StandardCharsets.UTF_8));
                line.reset();
            }
        }
    }

    @Override
    public byte[] input() throws InterruptedException {
        return console.input();
    }

    @Override
    public boolean isTerminal() {
        return true;
    }

    @Override
    public void close() throws IOException {
        show(BARS);
        console.close();
    }

    private void show(String text) {
        if (text.startsWith(BARS)) {
            List<AttributedString> bars = Stream.of(text.strip().split("\t", -1))
                    .filter(bar -> !bar.isEmpty())
                    .limit(ROWS)
                    .map(AttributedString::new)
                    .collect(Collectors.toCollection(ArrayList::new));
            // JLine 3.30 leaves part of a line undrawn when the foot grows, so it has all its rows or none.
            while (!bars.isEmpty() && bars.size() < ROWS) {
                bars.add(AttributedString.EMPTY);
            }
            foot.ifPresent(status -> status.update(bars));
        } else {
            console.output(text.getBytes(StandardCharsets.UTF_8));
        }
    }
}
