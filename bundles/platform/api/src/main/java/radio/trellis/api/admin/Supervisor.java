package radio.trellis.api.admin;

import java.time.Duration;
import java.util.List;
import org.osgi.annotation.versioning.ProviderType;
import radio.trellis.api.port.Port;

/** The OSGi service behind the sysop's tools. Any thread but the event loop may use it. */
@ProviderType
public interface Supervisor {
    /** The node's clock, which also tells how long it has been up. */
    long now();

    List<Port> ports();

    List<ServiceStatus> services();

    List<ConnectionStatus> connections();

    /** Ends one of the {@link #connections()} now, and tells both its ends. False if it is gone already. */
    boolean disconnect(long connectionId);

    /**
     * Freezes a plugin's services so that the plugin can be replaced. Until the result is committed they and their
     * successors are given no events, and the state that the first ones saved is kept: if the new version fails, stop
     * it and start the old one again, then commit.
     */
    Replacement replace(String plugin);

    /** Closes now whatever stopped services left that no successor has taken, rather than after the grace time. */
    void releaseAbandoned();

    /** Refuses new connections, disconnects every station, and waits up to {@code patience} for that to finish. */
    void disconnectAll(Duration patience);

    /** A plugin being replaced. */
    @ProviderType
    interface Replacement {
        /** Lets the plugin's services run. What those that did not come back had is closed in good order. */
        void commit();
    }
}
