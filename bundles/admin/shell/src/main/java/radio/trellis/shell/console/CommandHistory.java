package radio.trellis.shell.console;

import java.time.Instant;
import java.util.regex.Pattern;
import org.jline.reader.impl.history.DefaultHistory;

/** The prompt's history. It is kept in a file, so it leaves out the commands that may carry a password. */
final class CommandHistory extends DefaultHistory {
    private static final Pattern SECRET = Pattern.compile("(?i)password|ticket|user:add|(?:^|[;&|({])\\s*add\\s");

    @Override
    public void add(Instant time, String line) {
        if (!SECRET.matcher(line).find()) {
            super.add(time, line);
        }
    }
}
