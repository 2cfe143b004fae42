package radio.trellis.api.port;

import java.util.Optional;
import org.osgi.annotation.versioning.ProviderType;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.Registration;

/** What a driver tells its port. */
@ProviderType
public interface DriverLink extends Registration {
    /** The port, once its section has been applied. */
    Optional<Port> port();

    /** Reports the port working, with a detail such as what it is connected to. */
    void up(String detail);

    /** Reports the port out of action, with a reason that a sysop can act on. Queued frames are dropped. */
    void down(String reason);

    /** Passes on a frame, without its FCS. */
    void received(Bytes frame);

    /** Counts and logs input that was no frame. */
    void badInput(String cause);

    /** The TNC says that a frame has left the air. */
    void leftAir(int ticket);

    /** Back-pressure: while not ready, frames wait in the port's queue. A driver starts ready. */
    void setReady(boolean ready);

    /** Detaches. The port holds its state and its queue for the grace time, in case another driver attaches. */
    @Override
    void close();
}
