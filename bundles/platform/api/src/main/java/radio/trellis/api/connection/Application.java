package radio.trellis.api.connection;

import org.osgi.annotation.versioning.ConsumerType;

/** Takes connections. */
@ConsumerType
@FunctionalInterface
public interface Application {
    /**
     * Gives a connection its handler. After an upgrade this is also called for each connection that the predecessor
     * accepted at the same address and the service has not reclaimed, so greet in {@link ConnectionHandler#opened()}.
     */
    ConnectionHandler accept(Connection connection);
}
