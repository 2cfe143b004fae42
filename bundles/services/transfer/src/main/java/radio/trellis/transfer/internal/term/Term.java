package radio.trellis.transfer.internal.term;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.connection.Address;
import radio.trellis.api.service.Scope;
import radio.trellis.api.service.Service;
import radio.trellis.api.text.AirText;
import radio.trellis.transfer.internal.client.Job;
import radio.trellis.transfer.internal.rtp.Content;
import radio.trellis.transfer.internal.rtp.Disk;

/** The terminal behind {@code trellis term}: it takes typed lines, and gives lines to show. */
public final class Term implements Service {
    private static final String HELP =
            "*** /send FILE, /get NAME, /list [mail], /delete NAME, /quit. Begin a line with // to send a /.";
    private static final Duration SETTLE_CHECK = Duration.ofMillis(200);

    /**
     * How a terminal starts.
     *
     * @param rtp whether the far end is a transfer service, and not a station that takes plain text
     * @param folder where files are sent from and fetched to
     */
    public record Setup(Address address, Callsign call, boolean rtp, Path folder, Path partials) {}

    private final Scope scope;
    private final Setup setup;
    private final Screen screen;
    private Mode mode;
    private Runnable whenReady = () -> {};
    private long lastActivity;

    public Term(Scope scope, Setup setup, Screen output) {
        this.scope = scope;
        this.setup = setup;
        this.screen = new Screen() {
            @Override
            public void show(String line) {
                lastActivity = scope.now();
                output.show(line);
            }

            @Override
            public boolean showBars(List<String> bars) {
                return output.showBars(bars);
            }

            @Override
            public void ended(Optional<String> failure) {
                output.ended(failure);
            }
        };
        this.mode = setup.rtp()
                ? new RtpMode(scope, setup, screen, this::ready)
                : new TextMode(scope, setup.address(), screen, this::ready);
    }

    /** Acts on a line, and runs {@code next} once there is room for another. */
    public void type(String line, Runnable next) {
        try {
            obey(line);
        } catch (IllegalArgumentException e) {
            screen.show(AirText.display("*** " + e.getMessage()));
        }
        whenReady = next;
        ready();
    }

    /** Hangs up once everything has been delivered, and the far end has then been silent for a time. */
    public void finishAfter(Duration quiet) {
        lastActivity = scope.now();
        finishIfQuiet(quiet);
    }

    @Override
    public void stop() {
        mode.abandon();
    }

    private void finishIfQuiet(Duration quiet) {
        if (!mode.isSettled()) {
            lastActivity = scope.now();
        } else if (scope.now() - lastActivity >= quiet.toNanos()) {
            mode.hangUp();
            return;
        }
        scope.after(SETTLE_CHECK, () -> finishIfQuiet(quiet));
    }

    private void obey(String line) {
        String[] words = line.strip().split("\\s+", 2);
        String argument = words.length > 1 ? words[1] : "";
        switch (words[0].toLowerCase(Locale.ROOT)) {
            case "/send" -> {
                Path file = setup.folder().resolve(needed(argument));
                if (!Files.isRegularFile(file)) {
                    throw new IllegalArgumentException("there is no file " + file);
                }
                rtp().transfer("send " + Disk.name(file), Job.send(Disk.name(file), Content.of(file)));
            }
            case "/get" -> {
                Path file = setup.folder().resolve(Disk.name(Path.of(needed(argument))));
                rtp().transfer("get " + argument, Job.fetch(argument, file));
            }
            case "/list" -> rtp().list(argument);
            case "/delete" -> rtp().delete(needed(argument));
            case "/help" -> screen.show(HELP);
            case "/quit", "~." -> mode.hangUp();
            // Other words with a slash, such as a BBS's /EX, are for the far station.
            default -> mode.say(line.startsWith("//") ? line.substring(1) : line);
        }
    }

    private static String needed(String argument) {
        if (argument.isEmpty()) {
            throw new IllegalArgumentException("name a file; see /help");
        }
        return argument;
    }

    private RtpMode rtp() {
        if (mode instanceof RtpMode already) {
            return already;
        }
        throw new IllegalArgumentException(
                "files need a station's [transfer] callsign, and 'trellis term --rtp ADDRESS'");
    }

    private void ready() {
        if (mode.hasRoom()) {
            Runnable next = whenReady;
            whenReady = () -> {};
            next.run();
        }
    }
}
