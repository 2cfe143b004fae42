package radio.trellis.api.admin;

import java.util.Optional;

/**
 * How a plugin is doing.
 *
 * @param name the plugin's; or the file's, for one in {@code plugins/} that is waiting or refused
 * @param version empty text if there is none
 * @param shipped whether this is the JAR that came with Trellis
 * @param previous the version that a rollback would bring back
 * @param detail why it is faulty, waiting or refused; otherwise empty text
 */
public record PluginStatus(
        String name, String version, Condition condition, boolean shipped, Optional<String> previous, String detail) {
    public enum Condition {
        /** Started. Its services run if their sections are there. */
        ACTIVE,
        /** It threw, hung or could not start. */
        FAULTY,
        STOPPED,
        REMOVED,
        /** A file that has not been copied to its end. */
        WAITING,
        /** A file that could not be installed. */
        REFUSED
    }
}
