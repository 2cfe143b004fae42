package radio.trellis.web.internal;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The other plugins' services as they are now, each found by the simple name of its interface. */
final class Services {
    interface Locator {
        Object @Nullable [] locate(String name);
    }

    private final Locator locator;

    Services(Locator locator) {
        this.locator = locator;
    }

    <T> List<T> all(Class<T> type) {
        Object[] found = locator.locate(type.getSimpleName());
        return found == null ? List.of() : Stream.of(found).map(type::cast).toList();
    }

    <T> Optional<T> find(Class<T> type) {
        return all(type).stream().findFirst();
    }

    <T> T need(Class<T> type) {
        return find(type)
                .orElseThrow(() -> new Refusal(503, "The node's " + type.getSimpleName() + " service is not running."));
    }
}
