package radio.trellis.shell.console;

import java.io.ByteArrayOutputStream;
import java.io.IOError;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Predicate;
import org.jline.reader.Candidate;
import org.jline.reader.EndOfFileException;
import org.jline.reader.LineReader;
import org.jline.reader.LineReaderBuilder;
import org.jline.reader.ParsedLine;
import org.jline.reader.UserInterruptException;
import org.jline.reader.impl.DefaultParser;
import org.jline.reader.impl.LineReaderImpl;
import org.jline.terminal.Terminal;
import org.jline.utils.AttributedString;
import org.jline.utils.AttributedStyle;
import org.jline.utils.InfoCmp.Capability;
import radio.trellis.shell.wire.ClientIo;
import radio.trellis.shell.wire.ShellClient;
import radio.trellis.shell.wire.Wire;

/** The prompt, with line editing, history and completion. */
public final class TerminalConsole implements Console, ClientIo {
    private static final int HISTORY_LINES = 1000;

    private final ShellClient client;
    private final Terminal terminal;
    private final LineReaderImpl reader;

    /** Output since the last line feed. While a command reads input, it is the prompt. */
    private final ByteArrayOutputStream unfinished = new ByteArrayOutputStream();

    private volatile boolean commandRunning;

    /** It closes the terminal when it is closed itself. */
    public TerminalConsole(ShellClient client, Terminal terminal) {
        this.client = client;
        this.terminal = terminal;
        this.reader = (LineReaderImpl) LineReaderBuilder.builder()
                .terminal(terminal)
                .parser(new DefaultParser().escapeChars(null))
                .completer(this::complete)
                .history(new CommandHistory())
                .variable(LineReader.HISTORY_FILE, client.folder().resolve("history"))
                .variable(LineReader.HISTORY_FILE_SIZE, HISTORY_LINES)
                .option(LineReader.Option.DISABLE_EVENT_EXPANSION, true)
                .option(LineReader.Option.CASE_INSENSITIVE, true)
                .option(LineReader.Option.INSERT_TAB, false)
                .build();
        terminal.handle(Terminal.Signal.INT, signal -> client.interrupt());
    }

    @Override
    public int run(CompletableFuture<?> stop, Predicate<String> local) throws IOException {
        // An empty command finds out whether there is a node, and its name.
        client.run("");
        try (StopWatcher watcher = new StopWatcher(stop, client)) {
            prompt(watcher, local);
            return 0;
        }
    }

    private void prompt(StopWatcher watcher, Predicate<String> local) {
        while (!watcher.hasFired()) {
            String line;
            try {
                line = readLine(client.nodeName() + "> ", true);
            } catch (UserInterruptException e) {
                if (e.getPartialLine().isEmpty() && !watcher.hasFired()) {
                    announce("(exit or Ctrl-D leaves)");
                }
                continue;
            } catch (EndOfFileException | IOError e) {
                break;
            }
            if (Console.isExit(line)) {
                break;
            }
            if (!line.isBlank() && !local.test(line.strip())) {
                execute(line);
            }
        }
    }

    @Override
    public void announce(String line) {
        reader.printAbove(line);
    }

    @Override
    public void murmur(String line) {
        if (!commandRunning) {
            reader.printAbove(new AttributedString(line, AttributedStyle.DEFAULT.faint()));
        }
    }

    @Override
    public synchronized void output(byte[] bytes) {
        int end = bytes.length;
        while (end > 0 && bytes[end - 1] != '\n') {
            end--;
        }
        unfinished.write(bytes, 0, end);
        String lines = end > 0 || unfinished.size() > Wire.MAX_LENGTH ? takeUnfinished() : "";
        unfinished.write(bytes, end, bytes.length - end);
        reader.setPrompt(asPrompt());
        if (!lines.isEmpty()) {
            reader.printAbove(lines);
        } else if (reader.isReading()) {
            redisplay();
        }
    }

    @Override
    public byte[] input() throws InterruptedException {
        try {
            String line = readLine(asPrompt(), false);
            takeUnfinished();
            return (line + "\n").getBytes(StandardCharsets.UTF_8);
        } catch (EndOfFileException | IOError e) {
            return new byte[0];
        } catch (UserInterruptException e) {
            if (takeUnfinished().isEmpty() && e.getPartialLine().isEmpty()) {
                // Takes back the line feed that JLine ends even an empty line with.
                terminal.puts(Capability.cursor_up);
                terminal.flush();
            }
            client.interrupt();
            throw new InterruptedException();
        }
    }

    @Override
    public boolean isTerminal() {
        return true;
    }

    @Override
    public void close() throws IOException {
        terminal.close();
    }

    @Override
    public int execute(String line) {
        int status = 1;
        commandRunning = true;
        try {
            status = client.execute(line, this);
            if (status == ShellClient.INTERRUPTED) {
                announce(takeUnfinished());
            }
        } catch (IOException e) {
            // The node may be back by the next command, so the prompt stays.
            announce(String.valueOf(e.getMessage()));
        } finally {
            commandRunning = false;
        }
        String rest = takeUnfinished();
        if (!rest.isEmpty()) {
            announce(rest);
        }
        return status;
    }

    /** What is typed to a station may be a password, so only commands go into the history. */
    private String readLine(String prompt, boolean command) {
        reader.setVariable(LineReader.DISABLE_HISTORY, !command);
        reader.setVariable(LineReader.DISABLE_COMPLETION, !command);
        return reader.readLine(prompt);
    }

    private void redisplay() {
        try {
            reader.callWidget(LineReader.REDISPLAY);
            terminal.flush();
        } catch (IllegalStateException lineWasEnteredMeanwhile) {
            terminal.flush();
        }
    }

    private synchronized String asPrompt() {
        return unfinished.toString(StandardCharsets.UTF_8).replace("%", "%%");
    }

    private synchronized String takeUnfinished() {
        String text = unfinished.toString(StandardCharsets.UTF_8);
        unfinished.reset();
        return text;
    }

    private void complete(LineReader unused, ParsedLine line, List<Candidate> candidates) {
        try {
            for (String word : client.complete(line.line().substring(0, line.cursor()))) {
                candidates.add(new Candidate(word, word, null, null, null, null, !word.endsWith("/")));
            }
        } catch (IOException noNode) {
            reader.beep();
        }
    }
}
