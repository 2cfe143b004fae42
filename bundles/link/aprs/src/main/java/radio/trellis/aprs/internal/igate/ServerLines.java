package radio.trellis.aprs.internal.igate;

import java.util.function.Consumer;
import radio.trellis.api.common.Bytes;

/** Cuts a server's stream into lines. Unlike a terminal's line reader it changes no byte, since Mic-E uses DEL. */
final class ServerLines {
    /** APRS-IS allows 512 bytes with the CR and LF. */
    static final int MAX_LINE = 510;

    private final StringBuilder partial = new StringBuilder();
    private final Consumer<String> onLine;
    private final Runnable onTooLong;

    ServerLines(Consumer<String> onLine, Runnable onTooLong) {
        this.onLine = onLine;
        this.onTooLong = onTooLong;
    }

    void add(Bytes input) {
        for (int i = 0; i < input.length(); i++) {
            if (input.at(i) == '\n') {
                endLine();
            } else if (partial.length() < MAX_LINE + 2) {
                partial.append((char) input.at(i));
            }
        }
    }

    /** The line so far. Adding it to another reader carries on from here. */
    Bytes unfinished() {
        return Bytes.latin1(partial.toString());
    }

    void reset() {
        partial.setLength(0);
    }

    private void endLine() {
        int end = partial.length();
        String line = partial.substring(0, end > 0 && partial.charAt(end - 1) == '\r' ? end - 1 : end);
        reset();
        if (line.length() > MAX_LINE) {
            onTooLong.run();
        } else if (!line.isEmpty()) {
            onLine.accept(line);
        }
    }
}
