package radio.trellis.api.socket;

import java.net.InetSocketAddress;
import org.osgi.annotation.versioning.ProviderType;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.Registration;

/** A UDP socket that the node keeps open while its service is replaced. */
@ProviderType
public interface UdpSocket extends Registration {
    /** Sends without blocking. False if the socket is not bound or the system would not take the datagram. */
    boolean send(Bytes datagram, InetSocketAddress to);
}
