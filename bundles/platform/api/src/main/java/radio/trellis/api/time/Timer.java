package radio.trellis.api.time;

import java.time.Duration;
import java.util.OptionalLong;
import org.osgi.annotation.versioning.ProviderType;

/** A reusable one-shot timer. Starting it again moves its deadline. */
@ProviderType
public interface Timer {
    void start(Duration delay);

    /** Expires at a time on {@link Scheduler#now()}; as soon as possible if that has passed. */
    void startAt(long deadline);

    void cancel();

    /** When it will expire; empty if it is not running. */
    OptionalLong deadline();

    default boolean isRunning() {
        return deadline().isPresent();
    }
}
