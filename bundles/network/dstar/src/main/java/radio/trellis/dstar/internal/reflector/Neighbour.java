package radio.trellis.dstar.internal.reflector;

import java.net.InetSocketAddress;
import java.util.Optional;
import radio.trellis.dstar.internal.control.Line;

/** A gateway or another reflector, whichever end dialled. */
interface Neighbour {
    /** Does nothing while the control link is down. */
    void send(Line line);

    /** Where its voice comes from and goes to. */
    Optional<InetSocketAddress> address();
}
