package radio.trellis.api.service;

import java.util.function.Consumer;
import java.util.function.Function;
import org.osgi.annotation.versioning.ProviderType;
import radio.trellis.api.common.Registration;

/** A started service, as its component and its commands hold it. */
@ProviderType
public interface Running<S extends Service> extends Registration {
    /** Runs an action on the service's thread, without waiting. Does nothing once the service has stopped. */
    void run(Consumer<? super S> action);

    /**
     * Asks the service something on its own thread, waits for the answer, and throws what the question throws. Not
     * for use from another engine, which must not wait.
     *
     * @throws IllegalStateException if the service has stopped or does not answer in time
     */
    <T> T call(Function<? super S, T> question);

    /**
     * Stops the service and keeps its state, connections, listeners and sockets for a successor. If none comes within
     * the grace time, or the sysop removed the plugin or its section, they close in good order.
     */
    @Override
    void close();

    /** Stops the service for good, and closes all that it had now. */
    void finish();
}
