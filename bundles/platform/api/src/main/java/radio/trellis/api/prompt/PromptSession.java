package radio.trellis.api.prompt;

import java.util.List;
import org.osgi.annotation.versioning.ProviderType;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.connection.Address;

/** A station at the node prompt. Any thread may use it, so a command can answer later. */
@ProviderType
public interface PromptSession {
    Callsign caller();

    Address peer();

    /** Sends an answer. The first line is given the node's {@code ALIAS:CALL}} in front. */
    void reply(List<String> lines);

    default void reply(String line) {
        reply(List.of(line));
    }

    /** Connects the station onward, under its own callsign, and tells it how that went. */
    void connect(Address address);
}
