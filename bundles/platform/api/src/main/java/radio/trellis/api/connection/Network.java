package radio.trellis.api.connection;

import org.osgi.annotation.versioning.ConsumerType;

/** Makes the connections of one address scheme. */
@ConsumerType
@FunctionalInterface
public interface Network {
    /**
     * Starts to connect to {@code circuit.peer()} from {@code circuit.local()}, which is the caller's {@code call:}
     * address. The network gives the circuit a handler, and later calls {@link Circuit#established} or closes it.
     *
     * @throws IllegalArgumentException if the address makes no sense here; the caller is given the message
     */
    void dial(Circuit circuit);
}
