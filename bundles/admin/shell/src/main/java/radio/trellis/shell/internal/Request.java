package radio.trellis.shell.internal;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.apache.felix.gogo.runtime.Closure;
import org.apache.felix.gogo.runtime.CommandSessionImpl;
import org.apache.felix.service.command.CommandProcessor;
import org.apache.felix.service.command.CommandSession;
import org.apache.felix.service.command.Converter;
import org.jspecify.annotations.Nullable;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.text.AirText;
import radio.trellis.api.text.TextFiles;
import radio.trellis.shell.wire.Wire;
import radio.trellis.shell.wire.Words.Word;

/**
 * One client's command line, from its arrival to its exit status. Each statement gets a Gogo session of its own,
 * because an interrupt closes a session's streams for good.
 */
final class Request {
    /** The session variable that is set when a person is typing the input. */
    static final String TERMINAL = ".terminal";

    private final Wire wire;
    private final ClientStreams streams;
    private final CommandProcessor gogo;
    private final Completion completion;
    private final Variables variables;
    private final Supplier<Set<String>> secretKeys;
    private Path directory = Path.of("").toAbsolutePath();
    private String sessionName = "";
    private boolean terminal;
    private @Nullable CommandSession running;
    private boolean interrupted;

    Request(
            Wire wire,
            CommandProcessor gogo,
            Completion completion,
            Variables variables,
            Supplier<Set<String>> secretKeys) {
        this.wire = wire;
        this.streams = new ClientStreams(wire);
        this.gogo = gogo;
        this.completion = completion;
        this.variables = variables;
        this.secretKeys = secretKeys;
    }

    void serve(String nodeName) throws IOException {
        wire.send(Wire.HELLO, Wire.VERSION + " " + nodeName);
        while (true) {
            Wire.Part part = wire.receive();
            switch (part.kind()) {
                case Wire.DIRECTORY -> directory = directory(part.text());
                case Wire.SESSION -> sessionName = part.text();
                case Wire.TERMINAL -> terminal = true;
                case Wire.EXECUTE -> {
                    ShellServer.startThread("trellis-shell-input", this::watchClient);
                    finish(execute(TextFiles.decode(Bytes.copyOf(part.bytes()))));
                    return;
                }
                case Wire.COMPLETE -> {
                    finish(complete(part.text()));
                    return;
                }
                default -> throw new IOException("the client does not speak the shell's protocol");
            }
        }
    }

    /** A name may also be one that the node's locale cannot write. */
    private Path directory(String name) throws IOException {
        try {
            return Path.of(name);
        } catch (InvalidPathException e) {
            complain("the node cannot use the name of this folder; run the command in another");
            finish(false);
            throw new IOException(e.getReason(), e);
        }
    }

    private void finish(boolean succeeded) throws IOException {
        wire.send(Wire.STATUS, succeeded ? "0" : "1");
    }

    private boolean complete(String line) throws IOException {
        try (CommandSession session = newSession(InputStream.nullInputStream())) {
            print(Wire.OUTPUT, String.join("\n", completion.complete(session, line)));
            return true;
        }
    }

    private boolean execute(String line) throws IOException {
        Map<String, Object> shared = variables.take(sessionName);
        try {
            for (List<Word> words : Statement.split(line)) {
                if (!execute(words, shared)) {
                    return false;
                }
            }
            return true;
        } catch (IllegalArgumentException | IllegalStateException e) {
            complain(String.valueOf(e.getMessage()));
            return false;
        } finally {
            variables.keep(sessionName, shared);
        }
    }

    private boolean execute(List<Word> words, Map<String, Object> shared) throws IOException {
        try (InputStream in = streams.newInput();
                CommandSession session = newSession(in)) {
            shared.forEach(session::put);
            Catalog catalog = new Catalog(session);
            Statement statement = Statement.of(words, catalog::withScope, shared.keySet());
            if (statement.commands().stream().anyMatch(Catalog::isFrameworks)) {
                Secrets secrets = new Secrets(secretKeys.get());
                streams.hide(secrets);
                session.put(Secrets.VARIABLE, secrets);
            }
            Optional<Throwable> failure = run(session, statement);
            shared.clear();
            for (Object name : (Set<?>) session.get(CommandSessionImpl.VARIABLES)) {
                if (name instanceof String variable
                        && !variable.startsWith(".")
                        && !variable.equals(Closure.PIPE_EXCEPTION)) {
                    shared.put(variable, session.get(variable));
                }
            }
            if (failure.isPresent() && !isInterrupted()) {
                complain(Failure.explain(failure.get(), statement, catalog));
            }
            return failure.isEmpty();
        }
    }

    private Optional<Throwable> run(CommandSession session, Statement statement) {
        Optional<Throwable> failure = Optional.empty();
        try {
            begin(session);
            Object result = session.execute(statement.source());
            if (result != null) {
                print(Wire.OUTPUT, session.format(result, Converter.INSPECT).toString());
            }
        } catch (Exception e) {
            failure = Optional.of(e);
        }
        // What failed earlier in a pipeline is the cause of whatever happened at its end.
        return session.get(Closure.PIPE_EXCEPTION) instanceof Throwable pipe
                ? Optional.of(pipe.getSuppressed()[0])
                : failure;
    }

    private CommandSession newSession(InputStream in) {
        CommandSession session = gogo.createSession(in, streams.newOutput(Wire.OUTPUT), streams.newOutput(Wire.ERROR));
        session.currentDir(directory);
        session.put(TERMINAL, terminal);
        return session;
    }

    private void complain(String message) throws IOException {
        print(Wire.ERROR, message.lines().map(AirText::display).collect(Collectors.joining("\n")));
    }

    private void print(char kind, String text) throws IOException {
        if (!text.isEmpty()) {
            streams.newOutput(kind).write((text.endsWith("\n") ? text : text + "\n").getBytes(StandardCharsets.UTF_8));
        }
    }

    private void watchClient() {
        try {
            for (Wire.Part part = wire.receive(); part.kind() == Wire.INPUT; part = wire.receive()) {
                streams.supply(part.bytes());
            }
            interrupt();
        } catch (IOException hungUp) {
            interrupt();
        }
    }

    private synchronized void begin(CommandSession session) throws InterruptedException {
        if (interrupted) {
            throw new InterruptedException();
        }
        running = session;
    }

    private synchronized boolean isInterrupted() {
        return interrupted;
    }

    private synchronized void interrupt() {
        interrupted = true;
        if (running != null) {
            running.close();
        }
    }
}
