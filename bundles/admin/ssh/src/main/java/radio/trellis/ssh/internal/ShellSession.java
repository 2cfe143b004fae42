package radio.trellis.ssh.internal;

import java.io.IOError;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.apache.sshd.server.Environment;
import org.apache.sshd.server.ExitCallback;
import org.apache.sshd.server.Signal;
import org.apache.sshd.server.channel.ChannelSession;
import org.apache.sshd.server.command.Command;
import org.jline.terminal.Size;
import org.jline.terminal.Terminal;
import org.jline.terminal.impl.ExternalTerminal;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import radio.trellis.shell.console.Console;
import radio.trellis.shell.console.PlainConsole;
import radio.trellis.shell.console.TerminalConsole;
import radio.trellis.shell.wire.ShellClient;

/** {@code trellis shell} on an SSH channel: the same console, as a client of the same socket. */
final class ShellSession implements Command {
    private static final Logger LOG = LoggerFactory.getLogger(ShellSession.class);
    private static final int USUAL_COLUMNS = 80;
    private static final int USUAL_ROWS = 24;
    private static final int LARGEST_SIDE = 1000;

    private final ShellClient client;
    private final Optional<String> line;
    private final CompletableFuture<Boolean> hungUp = new CompletableFuture<>();
    private InputStream in = InputStream.nullInputStream();
    private OutputStream out = OutputStream.nullOutputStream();
    private OutputStream err = OutputStream.nullOutputStream();
    private ExitCallback exit = (status, message, immediately) -> {};
    private volatile @Nullable Thread thread;

    /** With no line, it gives a prompt or reads a script. */
    ShellSession(Path home, Optional<String> line) {
        this.client = new ShellClient(home, home);
        this.line = line;
    }

    @Override
    public void setInputStream(InputStream in) {
        this.in = in;
    }

    @Override
    public void setOutputStream(OutputStream out) {
        this.out = out;
    }

    @Override
    public void setErrorStream(OutputStream err) {
        this.err = err;
    }

    @Override
    public void setExitCallback(ExitCallback exit) {
        this.exit = exit;
    }

    @Override
    public void start(ChannelSession channel, Environment environment) {
        Thread session = new Thread(() -> serve(environment), "trellis-ssh-session");
        session.setDaemon(true);
        thread = session;
        session.start();
    }

    @Override
    public void destroy(ChannelSession channel) {
        hungUp.complete(true);
        client.interrupt();
        Thread session = thread;
        if (session != null) {
            session.interrupt();
        }
    }

    private void serve(Environment environment) {
        int status = 1;
        try (Console console = open(environment)) {
            status = line.isPresent() ? console.execute(line.get()) : console.run(hungUp, typed -> false);
        } catch (IOException | IOError e) {
            complain(e);
        } finally {
            if (!hungUp.isDone()) {
                exit.onExit(status);
            }
        }
    }

    private void complain(Throwable cause) {
        try {
            err.write(("trellis: " + cause.getMessage() + "\n").getBytes(StandardCharsets.UTF_8));
            err.flush();
        } catch (IOException clientHasGone) {
            LOG.debug("An SSH session ended: {}", cause.toString());
        }
    }

    private Console open(Environment environment) throws IOException {
        if (!environment.getEnv().containsKey(Environment.ENV_COLUMNS)) {
            return new PlainConsole(client, in, out, err, false);
        }
        // JLine carries these two descriptions. Any other name would be handed to a program on this machine.
        String type = "dumb".equals(environment.getEnv().get(Environment.ENV_TERM)) ? "dumb" : "xterm";
        Terminal terminal = new ExternalTerminal("ssh", type, in, out, StandardCharsets.UTF_8);
        terminal.setSize(size(environment));
        environment.addSignalListener(
                (channel, signal) -> {
                    terminal.setSize(size(environment));
                    terminal.raise(Terminal.Signal.WINCH);
                },
                Signal.WINCH);
        return new TerminalConsole(client, terminal);
    }

    private static Size size(Environment environment) {
        return new Size(
                side(environment, Environment.ENV_COLUMNS, USUAL_COLUMNS),
                side(environment, Environment.ENV_LINES, USUAL_ROWS));
    }

    /** A client whose own input is no terminal says 0. */
    private static int side(Environment environment, String name, int usual) {
        String given = environment.getEnv().getOrDefault(name, "");
        return given.matches("[1-9]\\d{0,8}") ? Math.min(Integer.parseInt(given), LARGEST_SIDE) : usual;
    }
}
