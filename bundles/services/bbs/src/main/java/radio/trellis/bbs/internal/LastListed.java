package radio.trellis.bbs.internal;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.file.DurableFiles;
import radio.trellis.api.service.Scope;
import radio.trellis.api.text.TextFiles;
import radio.trellis.api.time.Timer;

/** The newest message that each user has seen in a list. Losing it loses no mail, so it is written lazily. */
final class LastListed {
    private static final Logger LOG = LoggerFactory.getLogger(LastListed.class);
    private static final String VERSION = "trellis-last-listed-1";
    private static final int MAX_USERS = 10_000;
    private static final Duration DELAY = Duration.ofMinutes(1);
    private static final Pattern LINE = Pattern.compile("(\\S+) (\\d{1,18})");

    private final Path file;
    private final Timer writer;
    private final Map<String, Long> numbers = new LinkedHashMap<>();
    private boolean changed;
    private boolean foreign;

    LastListed(Scope scope, Path file) {
        this.file = file;
        this.writer = scope.timer(this::write);
        try {
            List<String> lines =
                    Files.exists(file) ? TextFiles.read(file).lines().toList() : List.of();
            if (lines.indexOf(VERSION) == 0) {
                lines.stream()
                        .map(LINE::matcher)
                        .filter(Matcher::matches)
                        .forEach(line -> numbers.put(line.group(1), Long.parseLong(line.group(2))));
            } else if (!lines.isEmpty()) {
                foreign = true;
                LOG.warn("{} is not of the format {}, so it is neither read nor replaced", file, VERSION);
            }
        } catch (IOException e) {
            LOG.warn("Cannot read {}: {}", file, e.toString());
        }
    }

    long of(String user) {
        return numbers.getOrDefault(user, 0L);
    }

    void set(String user, long number) {
        numbers.remove(user);
        numbers.put(user, number);
        if (numbers.size() > MAX_USERS) {
            numbers.remove(numbers.keySet().iterator().next());
        }
        if (!changed) {
            writer.start(DELAY);
        }
        changed = true;
    }

    void write() {
        if (!changed || foreign) {
            return;
        }
        changed = false;
        StringBuilder text = new StringBuilder(VERSION + "\n");
        numbers.forEach((user, number) -> text.append(user + " " + number + "\n"));
        try {
            DurableFiles.write(file, Bytes.latin1(text.toString()));
        } catch (IOException e) {
            LOG.warn("Cannot write {}: {}", file, e.toString());
        }
    }
}
