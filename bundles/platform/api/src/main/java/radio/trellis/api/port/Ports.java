package radio.trellis.api.port;

import java.util.List;
import java.util.Optional;
import org.osgi.annotation.versioning.ProviderType;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.Registration;

/** The node's ports, as one service uses them. */
@ProviderType
public interface Ports {
    /** In the order of the configuration file. */
    List<Port> all();

    /** By name in any letter case, or by number. */
    Optional<Port> find(String nameOrNumber);

    Registration subscribe(PortListener listener);

    /** Hears each frame before ordinary subscribers do, and so has first go at {@link Packet#claim()}. */
    Registration subscribeFirst(PortListener listener);

    /** Says that this service reads frames on a port that are not AX.25, so that they do not count as bad input. */
    Registration expectRaw(String portName);

    /** Like {@link Port#transmit(Bytes)}. If the frame is refused, the result is empty and the listener not called. */
    Optional<Transmission> transmit(Port port, Bytes frame, Transmission.Listener listener);

    /**
     * Makes {@code driver} the one that carries a port's frames. The port's section may be applied before or after
     * this call. The port keeps its state until the driver reports one.
     */
    DriverLink attach(String portName, PortDriver driver);

    /** Leaves a frame to be sent if no successor takes over. Call it from {@code Service.save}. */
    void transmitIfAbandoned(Port port, Bytes frame);
}
