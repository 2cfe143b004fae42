package radio.trellis.shell.wire;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.ConnectException;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/** Runs commands on the node of a home, one at a time. It connects afresh for each, so it outlives any update. */
public final class ShellClient {
    /** The status of a command that was interrupted, as in a Unix shell. */
    public static final int INTERRUPTED = 130;

    /** How long to wait for a shell plugin that is being replaced. */
    private static final Duration UPDATE_PATIENCE = Duration.ofSeconds(15);

    private static final Duration RETRY = Duration.ofMillis(25);

    /** All that a command printed. */
    public record Result(int status, String output, String error) {}

    private final Path home;
    private final ShellSocket socket;
    private final Path directory;
    private final String session = Long.toString(System.nanoTime());
    private volatile String nodeName = "";
    private volatile @Nullable Wire current;
    private volatile boolean interrupted;

    /** Relative file names in commands start from {@code directory}. */
    public ShellClient(Path home, Path directory) {
        this.home = home;
        this.socket = new ShellSocket(home);
        this.directory = directory.toAbsolutePath();
    }

    /** The node's callsign, as of the latest command. */
    public String nodeName() {
        return nodeName;
    }

    /** The private folder beside the socket. */
    public Path folder() {
        return socket.folder();
    }

    /**
     * Runs a command line and returns its exit status.
     *
     * @throws IOException with a message for the sysop, if the node cannot be reached or goes away
     */
    public int execute(String line, ClientIo io) throws IOException {
        return request(Wire.EXECUTE, line, io);
    }

    /** Runs a command line with the given lines as its input, and collects what it prints. */
    public Result run(String line, String... input) throws IOException {
        return collect(Wire.EXECUTE, line, List.of(input).iterator());
    }

    /** The words that the last one of a line could become. */
    public List<String> complete(String line) throws IOException {
        return collect(Wire.COMPLETE, line, Collections.emptyIterator())
                .output()
                .lines()
                .toList();
    }

    /** Ends the running command, from any thread. */
    public void interrupt() {
        interrupted = true;
        Wire wire = current;
        try {
            if (wire != null) {
                wire.close();
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private Result collect(char kind, String line, Iterator<String> input) throws IOException {
        ByteArrayOutputStream output = new ByteArrayOutputStream();
        ByteArrayOutputStream error = new ByteArrayOutputStream();
        int status = request(kind, line, new ClientIo() {
            @Override
            public void output(byte[] bytes) {
                output.writeBytes(bytes);
            }

            @Override
            public void error(byte[] bytes) {
                error.writeBytes(bytes);
            }

            @Override
            public byte[] input() {
                return (input.hasNext() ? input.next() + "\n" : "").getBytes(StandardCharsets.UTF_8);
            }
        });
        return new Result(status, output.toString(StandardCharsets.UTF_8), error.toString(StandardCharsets.UTF_8));
    }

    private int request(char kind, String line, ClientIo io) throws IOException {
        interrupted = false;
        try (Wire wire = connect();
                InputFeeder feeder = new InputFeeder(wire, io)) {
            current = wire;
            wire.send(Wire.DIRECTORY, directory.toString());
            wire.send(Wire.SESSION, session);
            if (io.isTerminal()) {
                wire.send(Wire.TERMINAL, "");
            }
            wire.send(kind, line);
            while (!interrupted) {
                Wire.Part part = receive(wire, feeder);
                switch (part.kind()) {
                    case Wire.OUTPUT -> io.output(part.bytes());
                    case Wire.ERROR -> io.error(part.bytes());
                    case Wire.READ -> feeder.request();
                    case Wire.STATUS -> {
                        return Integer.parseInt(part.text());
                    }
                    default -> throw new IOException("the node does not speak the shell's protocol");
                }
            }
        } catch (IOException e) {
            if (!interrupted) {
                throw e;
            }
        }
        return INTERRUPTED;
    }

    private static Wire.Part receive(Wire wire, InputFeeder feeder) throws IOException {
        try {
            return wire.receive();
        } catch (IOException e) {
            throw feeder.failure().orElse(new IOException("the node stopped before the command had finished", e));
        }
    }

    private Wire connect() throws IOException {
        long start = System.nanoTime();
        // An update may end between a refusal and the look at the mark, so the first refusal proves nothing.
        boolean hope = true;
        while (true) {
            Optional<Wire> wire = tryToConnect();
            if (wire.isPresent()) {
                return wire.get();
            }
            if (!hope && !socket.isAway()) {
                throw new IOException("no node is running on " + home
                        + "; start one with 'trellis run', or name its folder with --home");
            }
            if (interrupted || System.nanoTime() - start > UPDATE_PATIENCE.toNanos()) {
                throw new IOException(
                        "the shell plugin on " + home + " has stopped and not come back; the log says why");
            }
            hope = socket.isAway();
            LockSupport.parkNanos(RETRY.toNanos());
        }
    }

    private Optional<Wire> tryToConnect() throws IOException {
        if (!hasSocket()) {
            return Optional.empty();
        }
        Wire wire;
        try {
            wire = new Wire(socket.connect());
        } catch (ConnectException e) {
            return Optional.empty();
        }
        Wire.Part hello;
        try {
            hello = wire.receive();
        } catch (IOException closedWhileWeWaited) {
            wire.close();
            return Optional.empty();
        }
        String[] words = hello.text().split(" ", 2);
        if (hello.kind() == Wire.HELLO && words.length == 2 && words[0].equals(Wire.VERSION)) {
            nodeName = words[1];
            return Optional.of(wire);
        }
        wire.close();
        throw new IOException(
                hello.kind() == Wire.ERROR ? hello.text() : "the node runs another version of Trellis; restart it");
    }

    private boolean hasSocket() throws IOException {
        try {
            socket.path().getFileSystem().provider().checkAccess(socket.path());
            return true;
        } catch (NoSuchFileException e) {
            return false;
        } catch (AccessDeniedException e) {
            throw new IOException("only the user who runs the node on " + home + " may use its shell", e);
        }
    }
}
