package radio.trellis.soak.script;

import java.util.Set;

/** What one kind of user does, round after round, checking every byte. */
public interface Traffic {
    /** Adds the steps that connect and log in. They run before the first round, and after one that failed. */
    default void open(Script script) {}

    void round(Script script);

    /** What the node has acknowledged and not yet delivered. */
    default Set<String> owed() {
        return Set.of();
    }
}
