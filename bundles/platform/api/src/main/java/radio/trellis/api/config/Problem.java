package radio.trellis.api.config;

import radio.trellis.api.text.AirText;

/**
 * Something wrong in a configuration file.
 *
 * @param line from 1; or 0 if it concerns the file as a whole
 */
public record Problem(String file, int line, String message) {
    /** {@code file:line: message}, safe to display. */
    @Override
    public String toString() {
        return AirText.display(file + (line > 0 ? ":" + line : "") + ": " + message);
    }
}
