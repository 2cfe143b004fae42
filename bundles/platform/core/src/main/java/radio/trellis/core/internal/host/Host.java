package radio.trellis.core.internal.host;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import radio.trellis.api.common.Endpoint;
import radio.trellis.api.common.Registration;
import radio.trellis.api.connection.Address;
import radio.trellis.api.connection.Circuit;
import radio.trellis.api.connection.Network;
import radio.trellis.api.service.Service;
import radio.trellis.api.socket.DatagramListener;
import radio.trellis.api.socket.UdpSocket;

/** The machine around the node: real sockets, serial lines and programs, or a test's stand-ins for them. */
public interface Host extends Network, Service {
    /** Dials a {@code tcp:} or {@code serial:} address. Called on the loop. */
    @Override
    void dial(Circuit circuit);

    /** Starts a program and joins it to the circuit. Called on the loop. */
    void spawn(Circuit circuit, List<String> command, Map<String, String> environment);

    /**
     * Offers the switchboard every caller at an address. Called on any thread.
     *
     * @param trouble told why the address cannot be bound, or with nothing that it now is
     */
    Registration listen(Address address, Consumer<Optional<String>> trouble);

    /** Called on any thread, as the listener may be. */
    UdpSocket bindUdp(Endpoint endpoint, DatagramListener listener);
}
