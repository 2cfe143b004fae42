package radio.trellis.api.mail;

import org.osgi.annotation.versioning.ConsumerType;

/** A mail protocol that can call out. */
@ConsumerType
@FunctionalInterface
public interface Transport {
    /**
     * Asks for a call on a route, because it has mail or is due to be polled. This comes on the router's thread, so go
     * to your own with {@code Scope.execute}. End the exchange whatever happens: the route is not called again before.
     */
    void call(Route route, Exchange exchange);

    /** Whether a route with no address only waits to be called. If not, {@link #call} is asked about those too. */
    default boolean needsAddress() {
        return true;
    }
}
