package radio.trellis.monitor.internal;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import radio.trellis.api.common.Registration;
import radio.trellis.api.port.Packet;
import radio.trellis.api.port.PortListener;
import radio.trellis.api.service.Scope;
import radio.trellis.api.service.Service;
import radio.trellis.api.service.State;

/** Writes frames to a file, off the event loop. A file that cannot be written costs those frames and nothing else. */
final class Capture implements Service, PortListener {
    static final int DEFAULT_MIB = 10;
    static final int MAX_MIB = 200;
    static final long MIB = 1024 * 1024;

    private static final Logger LOG = LoggerFactory.getLogger(Capture.class);
    private static final int STATE_VERSION = 1;

    /**
     * What to capture.
     *
     * @param limit the most bytes in one file
     * @param ports none for all
     */
    record Settings(Path file, long limit, Set<String> ports) {}

    private final Scope scope;
    private final CaptureFile.Disk disk;
    private @Nullable Settings settings;
    private @Nullable CaptureFile file;
    private Registration listening = () -> {};

    Capture(Scope scope, CaptureFile.Disk disk) {
        this.scope = scope;
        this.disk = disk;
    }

    /** The capture of a section. */
    static Capture of(Scope scope, Settings settings) {
        Capture capture = new Capture(scope, CaptureFile.REAL_DISK);
        capture.keepTrying(settings);
        return capture;
    }

    /** The capture of the command: idle, unless its predecessor was capturing. */
    static Capture resume(Scope scope) {
        Capture capture = new Capture(scope, CaptureFile.REAL_DISK);
        scope.inherited(STATE_VERSION)
                .filter(state -> state.has("file"))
                .ifPresent(state -> capture.keepTrying(new Settings(
                        Path.of(state.getString("file")),
                        state.getLong("limit"),
                        state.getList("ports").stream()
                                .map(port -> port.getString("name"))
                                .collect(Collectors.toSet()))));
        return capture;
    }

    /** Starts at the sysop's command, who is told at once if the file is no good. */
    String begin(Settings wanted) {
        if (settings != null) {
            throw new IllegalStateException(
                    "already capturing to " + settings.file() + "; 'monitor:capture --stop' ends that");
        }
        try {
            open(wanted);
        } catch (IOException e) {
            throw new IllegalArgumentException(problem(wanted, e), e);
        }
        listen(wanted);
        return status();
    }

    String end() {
        if (settings == null) {
            throw new IllegalStateException("no command has started a capture");
        }
        String result = "Stopped capturing to " + settings.file();
        settings = null;
        listening.close();
        scope.clearTrouble();
        closeFile();
        return result;
    }

    String status() {
        return settings == null
                ? "No command has started a capture."
                : "Capturing to " + settings.file() + ": " + (file == null ? 0 : file.size()) + " bytes of at most "
                        + settings.limit() / MIB + " MiB";
    }

    @Override
    public void received(Packet packet) {
        write(packet, false);
    }

    @Override
    public void transmitted(Packet packet) {
        write(packet, true);
    }

    @Override
    public State save() {
        State state = State.version(STATE_VERSION);
        return settings == null
                ? state
                : state.put("file", settings.file().toString())
                        .put("limit", settings.limit())
                        .put("ports", settings.ports(), port -> State.part().put("name", port));
    }

    @Override
    public void stop() {
        closeFile();
    }

    private void keepTrying(Settings wanted) {
        listen(wanted);
        // Reading a large file to its end takes a while, which an update need not wait for.
        scope.execute(() -> {
            try {
                if (settings != null) {
                    open(settings);
                }
            } catch (IOException e) {
                scope.reportTrouble(problem(wanted, e));
            }
        });
    }

    private void listen(Settings wanted) {
        settings = wanted;
        listening = scope.ports().subscribe(this);
    }

    private void write(Packet packet, boolean sent) {
        Settings current = settings;
        String port = packet.port().name();
        if (current == null || !(current.ports().isEmpty() || current.ports().contains(port))) {
            return;
        }
        Instant time = Monitor.timeOf(packet, scope);
        try {
            if (!open(current).add(port, time, sent, packet.bytes(), current.limit())) {
                CaptureFile.retire(current.file());
                closeFile();
                open(current).add(port, time, sent, packet.bytes(), Long.MAX_VALUE);
            }
            scope.counter("frames captured").increment();
            scope.clearTrouble();
        } catch (IOException e) {
            scope.counter("frames lost").increment();
            scope.reportTrouble(problem(current, e));
        }
    }

    private CaptureFile open(Settings current) throws IOException {
        // A capture that was deleted to make room would otherwise go on filling the disk unseen.
        if (file != null && !Files.exists(current.file())) {
            closeFile();
        }
        if (file == null) {
            file = CaptureFile.open(current.file(), disk);
        }
        return file;
    }

    private void closeFile() {
        try {
            if (file != null) {
                file.close();
            }
        } catch (IOException e) {
            LOG.warn("cannot close a capture: {}", e.getMessage());
        }
        file = null;
    }

    private static String problem(Settings settings, IOException e) {
        String cause = e instanceof NoSuchFileException
                ? "there is no such folder"
                : e instanceof AccessDeniedException ? "permission denied" : String.valueOf(e.getMessage());
        return "cannot capture to " + settings.file() + ": " + cause;
    }
}
