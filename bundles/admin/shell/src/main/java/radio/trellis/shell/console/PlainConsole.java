package radio.trellis.shell.console;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.concurrent.CompletableFuture;
import java.util.function.Predicate;
import radio.trellis.shell.wire.ClientIo;
import radio.trellis.shell.wire.ShellClient;

/** Streams, with no prompt. */
public final class PlainConsole implements Console, ClientIo {
    /** Standard output was closed, as {@code | head} does. */
    public static final class NoReader extends IOException {
        private static final long serialVersionUID = 1L;

        NoReader(IOException cause) {
            super("cannot write to standard output: " + cause.getMessage(), cause);
        }
    }

    private final ShellClient client;
    private final InputLines in;
    private final OutputStream out;
    private final OutputStream err;
    private final boolean typed;

    /** {@code typed} says that a person is typing the input. */
    public PlainConsole(ShellClient client, InputStream in, OutputStream out, OutputStream err, boolean typed) {
        this.client = client;
        this.in = new InputLines(in);
        this.out = out;
        this.err = err;
        this.typed = typed;
    }

    @Override
    public int execute(String line) throws IOException {
        return client.execute(line, this);
    }

    /** Goes on after a command that fails, and then ends with status 1. */
    @Override
    public int run(CompletableFuture<?> stop, Predicate<String> local) throws IOException {
        // An empty command finds out at once whether there is a node.
        int status = execute("");
        try (StopWatcher watcher = new StopWatcher(stop, client)) {
            for (byte[] bytes = in.next(); bytes.length > 0 && !watcher.hasFired(); bytes = in.next()) {
                String line = decode(bytes);
                if (Console.isExit(line)) {
                    break;
                }
                if (!line.isEmpty() && !local.test(line) && execute(line) != 0) {
                    status = 1;
                }
            }
        } catch (InterruptedException stopped) {
            return status;
        }
        return status;
    }

    @Override
    public void announce(String line) {
        new PrintStream(out, true).writeBytes((line + "\n").getBytes(StandardCharsets.UTF_8));
    }

    @Override
    public void output(byte[] bytes) throws IOException {
        try {
            out.write(bytes);
            out.flush();
        } catch (IOException e) {
            throw String.valueOf(e.getMessage()).contains("pipe") ? new NoReader(e) : e;
        }
    }

    @Override
    public void error(byte[] bytes) throws IOException {
        err.write(bytes);
        err.flush();
    }

    @Override
    public byte[] input() throws IOException, InterruptedException {
        return in.next();
    }

    @Override
    public boolean isTerminal() {
        return typed;
    }

    @Override
    public void close() {
        in.close();
    }

    /** The launcher cannot see the API's TextFiles, so this is its rule for one line. */
    private static String decode(byte[] line) {
        String text;
        try {
            text = StandardCharsets.UTF_8
                    .newDecoder()
                    .decode(ByteBuffer.wrap(line))
                    .toString();
        } catch (CharacterCodingException e) {
            text = new String(line, Charset.forName("windows-1252"));
        }
        return text.replace("\uFEFF", "").strip();
    }
}
