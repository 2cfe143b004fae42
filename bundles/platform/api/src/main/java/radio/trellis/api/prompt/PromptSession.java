package radio.trellis.api.prompt;

import java.util.List;
import org.osgi.annotation.versioning.ProviderType;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.connection.Address;

/** A station at the node prompt. Any thread may use it, so a command can answer later. */
@ProviderType
public interface PromptSession {
    /**
     * The prompt, for a user whom the dialler has authenticated and names in {@code from}. The session gets that user's
     * level.
     */
    Address AUTHENTICATED = Address.local("prompt");

    Callsign caller();

    Address peer();

    /** The station's security level: see {@link radio.trellis.api.user.Levels}. */
    int level();

    /**
     * Sends an answer of any length up to 256 KiB, heeding back-pressure. The first line is given the node's name and
     * a closing brace in front, and control characters are made harmless.
     */
    void reply(List<String> lines);

    default void reply(String line) {
        reply(List.of(line));
    }

    /**
     * Connects the station onward, under its own callsign, and tells it how that went. Any address is dialled, so
     * never build one from what the station typed. What it typed ahead goes to the far end.
     */
    default void connect(Address address) {
        connect(address, false);
    }

    /** With {@code stay}, the station returns to the prompt when the far end hangs up. */
    void connect(Address address, boolean stay);

    /** Runs a line as if the station had typed it, at the station's level. */
    void execute(String line);
}
