package radio.trellis.drats.internal;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.function.BooleanSupplier;
import radio.trellis.api.mail.Entry;
import radio.trellis.drats.internal.link.Link;
import radio.trellis.drats.internal.message.Gateway;
import radio.trellis.drats.internal.position.Positions;
import radio.trellis.drats.internal.transfer.Folders;
import radio.trellis.drats.internal.transfer.Transfers;
import radio.trellis.drats.internal.wire.Job;

/** Does what other stations ask by RPC. */
record Jobs(Settings.Station settings, Transfers transfers, Gateway gateway, Positions positions) {
    private static final int MAX_LISTED = 100;
    private static final int KILOBYTE = 1024;
    private static final DateTimeFormatter FILE_TIME =
            DateTimeFormatter.ofPattern("yyyy-MM-dd HH:mm:ss", Locale.ROOT).withZone(ZoneOffset.UTC);
    private static final DateTimeFormatter FORM_TIME =
            DateTimeFormatter.ofPattern("MMM-dd-yyyy HH:mm:ss", Locale.US).withZone(ZoneOffset.UTC);

    Map<String, String> run(Job job, String station, Link link) throws IOException {
        return switch (job.name()) {
            // D-RATS shows all five, and fails if one is missing.
            case Job.VERSION ->
                Map.of(
                        "version",
                        "Trellis " + settings.version(),
                        "os",
                        "Java",
                        "pyver",
                        "none",
                        "pygtkver",
                        "none",
                        "gtkver",
                        "none");
            case Job.LIST_FILES -> listFiles();
            case Job.PULL_FILE -> pull(station, () -> pullFile(station, job.argument("fn")), "File not found");
            case Job.DELETE_FILE -> Map.of("rc", "Access denied: only the sysop deletes files here");
            case Job.LIST_FORMS -> listForms(station);
            case Job.PULL_FORM -> pull(station, () -> gateway.fetch(station, job.argument("fn")), "Form not found");
            case Job.POSITION ->
                positions.report(job.argument("st"), link)
                        ? Map.of("rc", "True", "msg", "Sent")
                        : Map.of("rc", "False", "msg", "No position is known");
            case Job.CHECK_MAIL -> checkMail(station);
            default -> Map.of("rc", "Unsupported Job Type");
        };
    }

    /** The account, host and password in the request are never read: only the asking station's own mail is sent. */
    private Map<String, String> checkMail(String station) {
        String here = gateway.deliver(station) ? "Sending the mail that waits here." : "No mail waits here.";
        return Map.of("rc", "-1", "msg", "Your account was not checked: this node logs in nowhere. " + here);
    }

    private Map<String, String> pull(String station, BooleanSupplier start, String missing) {
        try {
            if (transfers.waitingFor(station) >= Transfers.MAX_FOR_ONE_STATION) {
                return Map.of("rc", "Busy: wait for the transfers that you have asked for");
            }
            return Map.of("rc", start.getAsBoolean() ? "OK" : missing);
        } catch (IllegalArgumentException e) {
            return Map.of("rc", "Not sent: " + e.getMessage());
        }
    }

    private boolean pullFile(String station, String name) {
        try {
            for (Path file : settings.transfers().folders().shared()) {
                if (file.getFileName().toString().equals(name)) {
                    transfers.send(
                            station,
                            false,
                            name,
                            Folders.read(file, settings.transfers().maxFile()),
                            "");
                    return true;
                }
            }
            return false;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private Map<String, String> listFiles() throws IOException {
        Map<String, String> listing = new HashMap<>();
        for (Path file : settings.transfers().folders().shared().stream()
                .limit(MAX_LISTED)
                .toList()) {
            long size = Files.size(file);
            listing.put(
                    file.getFileName().toString(),
                    (size < KILOBYTE ? size + " B" : size / KILOBYTE + " KB") + " ("
                            + FILE_TIME.format(Files.getLastModifiedTime(file).toInstant()) + ")");
        }
        return listing;
    }

    private Map<String, String> listForms(String station) {
        Map<String, String> listing = new HashMap<>();
        for (Entry entry : gateway.fetchable(station)) {
            listing.put(
                    Long.toString(entry.number()),
                    entry.subject().replace('/', ' ') + "/" + FORM_TIME.format(entry.stored()));
        }
        return listing;
    }
}
