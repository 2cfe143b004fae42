package radio.trellis.api.service;

import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import java.util.random.RandomGenerator;
import org.osgi.annotation.versioning.ProviderType;
import radio.trellis.api.common.Endpoint;
import radio.trellis.api.connection.Switchboard;
import radio.trellis.api.port.Ports;
import radio.trellis.api.socket.DatagramListener;
import radio.trellis.api.socket.UdpSocket;
import radio.trellis.api.time.Scheduler;

/**
 * A service's access to the node. Whatever is set up through it calls back on the service's thread, and falls silent
 * when the service stops. Use it from that thread; {@link #execute} leads there from any other.
 */
@ProviderType
public interface Scope extends Scheduler, Executor {
    String name();

    /**
     * The state that the predecessor saved, if there was one.
     *
     * @param newestVersion the newest version of the state that this service can read
     * @throws IllegalStateException if the state is newer, which makes the update fail and the predecessor return
     */
    Optional<State> inherited(int newestVersion);

    Ports ports();

    Switchboard switchboard();

    /** Binds a UDP socket, or takes over the one that the predecessor had at this endpoint. */
    UdpSocket bindUdp(Endpoint endpoint, DatagramListener listener);

    /** Runs blocking work on another thread, then one of the two callbacks on the service's. */
    <T> void offload(Callable<T> work, Consumer<T> done, Consumer<Exception> failed);

    /** Seeded in a test, so that a run can be replayed. Not for secrets. */
    RandomGenerator random();

    /** A number shown in the node's status, such as "frames repeated". It outlives an upgrade. */
    Counter counter(String name);

    /** Counts bad input from a peer and logs its cause, though not so often as to flood the log. */
    void badInput(String cause);

    /** Shows the service as in trouble, and logs why, until {@link #clearTrouble()}. */
    void reportTrouble(String reason);

    void clearTrouble();
}
