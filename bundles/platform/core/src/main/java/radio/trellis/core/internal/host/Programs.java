package radio.trellis.core.internal.host;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import radio.trellis.api.connection.Circuit;
import radio.trellis.api.connection.CloseReason;
import radio.trellis.api.service.Scope;
import radio.trellis.api.text.AirText;
import radio.trellis.core.internal.loop.EventLoop;

/** The programs that services have started, each joined to a circuit by its standard input and output. */
final class Programs {
    /** Each costs a process and three threads. */
    private static final int MAX_PROGRAMS = 32;

    private static final Logger LOG = LoggerFactory.getLogger(Programs.class);
    private static final int EXIT_PATIENCE_SECONDS = 2;
    private static final int LOGGED_ERROR_BYTES = 4096;
    private static final int LOGGED_ERROR_LINES = 40;

    private final Scope scope;
    private final Semaphore places = new Semaphore(MAX_PROGRAMS);
    private final Set<Program> running = ConcurrentHashMap.newKeySet();

    Programs(Scope scope) {
        this.scope = scope;
    }

    void start(Circuit circuit, List<String> command, Map<String, String> environment) {
        if (!places.tryAcquire()) {
            circuit.close(CloseReason.refused("the node is at its limit of " + MAX_PROGRAMS + " programs"));
            return;
        }
        BlockingStream.open(scope, circuit, () -> launch(command, environment));
    }

    void endAll() {
        running.forEach(Program::kill);
    }

    private Program launch(List<String> command, Map<String, String> environment) throws IOException {
        try {
            ProcessBuilder builder = new ProcessBuilder(command);
            builder.environment().putAll(environment);
            Program program = new Program(command.get(0), builder.start());
            running.add(program);
            EventLoop.newThread("trellis-errors " + command.get(0), program::logErrors)
                    .start();
            return program;
        } catch (IOException | RuntimeException e) {
            places.release();
            throw e;
        }
    }

    private final class Program implements BlockingStream.Device {
        private final String name;
        private final Process process;

        Program(String name, Process process) {
            this.name = name;
            this.process = process;
        }

        @Override
        public int read(byte[] buffer) throws IOException {
            return process.getInputStream().read(buffer);
        }

        @Override
        public void write(byte[] bytes) throws IOException {
            process.getOutputStream().write(bytes);
            process.getOutputStream().flush();
        }

        @Override
        public CloseReason endOfInput() {
            return hasExited() && process.exitValue() != 0
                    ? CloseReason.failed(name + " ended with status " + process.exitValue())
                    : CloseReason.NORMAL;
        }

        /** End of input first, so that the program can save its work. */
        @Override
        public void close() {
            // Closing waits for a write that is stuck, which only the program's end will free.
            EventLoop.newThread("trellis-close " + name, () -> Io.closeQuietly(process.getOutputStream()))
                    .start();
            if (!hasExited()) {
                kill();
            }
            running.remove(this);
            places.release();
        }

        void kill() {
            process.descendants().forEach(ProcessHandle::destroyForcibly);
            process.toHandle().destroyForcibly();
        }

        /** Logs the start of standard error and discards the rest, so that a chatty program cannot fill the log. */
        void logErrors() {
            try (InputStream errors = process.getErrorStream()) {
                ByteArrayOutputStream line = new ByteArrayOutputStream();
                int lines = 0;
                for (int read = 0; read < LOGGED_ERROR_BYTES && lines < LOGGED_ERROR_LINES; read++) {
                    int next = errors.read();
                    if (next < 0) {
                        break;
                    } else if (next == '\n') {
                        log(line);
                        lines++;
                    } else {
                        line.write(next);
                    }
                }
                log(line);
                errors.transferTo(OutputStream.nullOutputStream());
            } catch (IOException e) {
                LOG.debug("Standard error of {} has closed", name, e);
            }
        }

        private void log(ByteArrayOutputStream line) {
            String text = line.toString(StandardCharsets.UTF_8).stripTrailing();
            line.reset();
            if (!text.isEmpty()) {
                LOG.warn("{}: {}", name, AirText.display(text));
            }
        }

        private boolean hasExited() {
            try {
                return process.waitFor(EXIT_PATIENCE_SECONDS, TimeUnit.SECONDS);
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
                return false;
            }
        }
    }
}
