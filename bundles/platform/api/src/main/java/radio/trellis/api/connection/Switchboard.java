package radio.trellis.api.connection;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.osgi.annotation.versioning.ProviderType;
import radio.trellis.api.common.Registration;

/** Joins networks to applications, as one service uses it. */
@ProviderType
public interface Switchboard {
    /** Connects to an address. A failure of any kind is reported to the handler's {@code closed}. */
    Connection dial(Address address, ConnectionHandler handler);

    /**
     * Takes the connections that arrive at an address: {@code call:N0NOD} on every network, {@code ax25:N0NOD} on one,
     * {@code ax25:vhf/N0NOD} on one port; the most exact listener wins. If a {@code tcp:} address cannot be bound, the
     * service is shown as in trouble and the node keeps trying.
     *
     * @throws AddressInUseException if another listener of this node has that address
     */
    Registration listen(Address address, Application application);

    /** Takes over a predecessor's connection; then give it a handler. Empty if it is gone. */
    Optional<Connection> reclaim(long id);

    /** The schemes that can be dialled now. */
    Set<String> schemes();

    /** Makes this service the network of a scheme. */
    Registration provide(String scheme, Network network);

    /** For a network: whether {@link #offer} would find an application. */
    boolean isListening(Address local);

    /** For a network: every address that is listened on. */
    List<Address> listening();

    /**
     * For a network: hands an incoming connection to the application at {@code local}; then give the circuit a
     * handler. A listener matches only if it has the same options as {@code local}.
     *
     * @return empty if nobody listens there, or the node is full or stopping
     */
    Optional<Circuit> offer(Address local, Address peer);

    /** For a network: like {@link #reclaim}. */
    Optional<Circuit> reclaimCircuit(long id);

    /**
     * Starts a program, with no shell, and connects to its standard input and output. Its standard error goes to the
     * log. It is ended when the connection closes.
     *
     * @param environment variables added to the node's own
     */
    Connection spawn(List<String> command, Map<String, String> environment, ConnectionHandler handler);
}
