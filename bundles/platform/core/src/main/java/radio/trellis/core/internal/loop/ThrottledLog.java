package radio.trellis.core.internal.loop;

import java.time.Duration;
import java.util.Optional;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import radio.trellis.api.text.AirText;

/** Warnings about one source, cut off after a few a minute so that noise on a channel cannot fill the disk. */
public final class ThrottledLog {
    private static final Logger LOG = LoggerFactory.getLogger("trellis");
    private static final int PER_WINDOW = 10;
    private static final long WINDOW = Duration.ofMinutes(1).toNanos();

    private final Loop loop;
    private final String source;
    private long windowEnd;
    private int logged;
    private long skipped;

    public ThrottledLog(Loop loop, String source) {
        this.loop = loop;
        this.source = source;
    }

    public void warn(String problem) {
        admit(problem).ifPresent(LOG::warn);
    }

    public void error(String problem, Throwable cause) {
        admit(problem).ifPresent(line -> LOG.error(line, cause));
    }

    private synchronized Optional<String> admit(String problem) {
        if (loop.now() >= windowEnd) {
            windowEnd = loop.now() + WINDOW;
            logged = 0;
        }
        if (logged == PER_WINDOW) {
            skipped++;
            return Optional.empty();
        }
        String more = skipped == 0 ? "" : " (and " + skipped + " earlier problems not logged)";
        logged++;
        skipped = 0;
        return Optional.of(source + ": " + AirText.display(problem) + more);
    }
}
