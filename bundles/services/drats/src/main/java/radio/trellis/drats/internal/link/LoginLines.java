package radio.trellis.drats.internal.link;

import java.nio.charset.StandardCharsets;
import java.util.Optional;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.MalformedException;

/** The lines that come before the frames on a ratflector's connection. */
final class LoginLines {
    private static final int LIMIT = 512;

    private Bytes unread = Bytes.EMPTY;

    void add(Bytes bytes) {
        unread = unread.concat(bytes);
    }

    Optional<String> next() throws MalformedException {
        int end = unread.indexOf('\n', 0);
        if ((end < 0 ? unread.length() : end) > LIMIT) {
            throw new MalformedException("a line of the login is longer than " + LIMIT + " bytes");
        }
        if (end < 0) {
            return Optional.empty();
        }
        String line = new String(unread.slice(0, end).toArray(), StandardCharsets.UTF_8);
        unread = unread.slice(end + 1);
        return Optional.of(line.strip());
    }

    /** Takes all that follows the last line. */
    Bytes rest() {
        Bytes rest = unread;
        unread = Bytes.EMPTY;
        return rest;
    }
}
