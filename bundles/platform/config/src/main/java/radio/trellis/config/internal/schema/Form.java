package radio.trellis.config.internal.schema;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * The keys that a plugin declares for one PID.
 *
 * @param running whether the plugin is started
 */
public record Form(String pid, boolean factory, String plugin, boolean running, String description, List<Key> keys) {
    public Optional<Key> attribute(String id) {
        return keys.stream().filter(key -> key.id().equals(id)).findFirst();
    }

    public List<Key> typedKeys() {
        return keys.stream().filter(Key::isTyped).toList();
    }

    /** Two plugins may read one section, each with keys of its own. */
    Form merge(Form other) {
        List<Key> both = Stream.concat(
                        keys.stream(),
                        other.keys.stream().filter(key -> attribute(key.id()).isEmpty()))
                .toList();
        return new Form(pid, factory, plugin, running || other.running, description, both);
    }
}
