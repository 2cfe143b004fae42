package radio.trellis.shell.internal;

import java.io.IOException;
import java.nio.channels.Channels;
import java.nio.channels.SeekableByteChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.apache.felix.service.command.Descriptor;
import org.apache.felix.service.command.Parameter;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import radio.trellis.api.service.Home;
import radio.trellis.api.shell.CommandArguments;
import radio.trellis.api.text.AirText;

/** {@code node:log}. */
@Component(
        service = LogCommand.class,
        property = {"osgi.command.scope=node", "osgi.command.function=log"})
public final class LogCommand {
    private static final String FOLLOW = "go on showing new lines until Ctrl-C";
    private static final int MAX_LINES = 5000;
    private static final int MAX_BYTES = 1 << 20;
    private static final Duration FOLLOW_INTERVAL = Duration.ofMillis(250);

    private final Path file;

    @Activate
    public LogCommand(@Reference Home home) {
        this.file = home.log().resolve("trellis.log");
    }

    @Descriptor("Show the last 20 lines of the log")
    public void log(
            @Descriptor(FOLLOW)
                    @Parameter(
                            names = {"-f", "--follow"},
                            presentValue = "true",
                            absentValue = "false")
                    boolean follow)
            throws IOException, InterruptedException {
        log(follow, "20");
    }

    @Descriptor("Show so many of the last lines of the log")
    public void log(
            @Descriptor(FOLLOW)
                    @Parameter(
                            names = {"-f", "--follow"},
                            presentValue = "true",
                            absentValue = "false")
                    boolean follow,
            String lines)
            throws IOException, InterruptedException {
        int count = CommandArguments.number("LINES", lines, MAX_LINES);
        CommandIo io = CommandIo.current();
        if (Files.notExists(file)) {
            // Quirk: Logback goes on writing to a deleted file, and never rotates it.
            throw new IllegalArgumentException(file + " has been deleted; 'node:loglevel INFO' starts a new one");
        }
        long position = Math.max(0, Files.size(file) - MAX_BYTES);
        do {
            byte[] added = new byte[0];
            try (SeekableByteChannel log = Files.newByteChannel(file)) {
                // A log that has shrunk was rotated.
                position = log.size() < position ? 0 : position;
                added = Channels.newInputStream(log.position(position)).readNBytes(MAX_BYTES);
            } catch (NoSuchFileException beingRotated) {
                position = 0;
            }
            int end = added.length;
            while (end > 0 && added.length < MAX_BYTES && added[end - 1] != '\n') {
                end--;
            }
            position += end;
            List<String> all =
                    new String(added, 0, end, StandardCharsets.UTF_8).lines().toList();
            for (String line : all.subList(Math.max(0, all.size() - count), all.size())) {
                if (!io.println(AirText.display(line.replace("\t", "    ")))) {
                    return;
                }
            }
            count = Integer.MAX_VALUE;
            ShellCommands.pause(follow ? FOLLOW_INTERVAL : Duration.ZERO);
        } while (follow);
    }
}
