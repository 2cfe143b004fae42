package radio.trellis.api.config;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import org.osgi.annotation.versioning.ProviderType;

/**
 * The OSGi service that reads, checks and changes trellis.conf.
 *
 * <p>Every change is all or nothing: if the outcome has errors, neither the file nor the node was touched. A change
 * applies the whole file, so it takes with it what was edited by hand since the last reload. The methods block until
 * the components concerned have restarted, so a service calls them through {@code Scope.offload}.
 *
 * <p>A section is named by its heading without the brackets, in any letter case: {@code node}, {@code port vhf}.
 */
@ProviderType
public interface ConfigFile {
    /** Applies what differs between the file and the running node. */
    Outcome reload();

    /** What {@link #replace} would say, with nothing written or applied. */
    Outcome preview(String text);

    /** Like {@link #preview} for any file, but a section that no running plugin reads is always an error. */
    Outcome check(Path file);

    /** The file's text, secrets included. */
    String text() throws IOException;

    /** Writes a new text for the whole file, and applies it. */
    Outcome replace(String text);

    /**
     * Sets keys, adding the section if it is missing, and applies the result. Comments, order and the file's
     * permissions are kept. Values are quoted where they need it; a list is given with its commas.
     */
    Outcome set(String section, Map<String, String> values);

    /** Removes a key, so that it has its default again. */
    Outcome unset(String section, String key);

    /** Removes a section with all its keys. */
    Outcome remove(String section);
}
