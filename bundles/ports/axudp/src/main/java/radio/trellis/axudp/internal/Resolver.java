package radio.trellis.axudp.internal;

import java.net.InetSocketAddress;
import java.net.UnknownHostException;
import radio.trellis.api.common.Endpoint;

/** Looks a host name up. It may block. */
@FunctionalInterface
public interface Resolver {
    InetSocketAddress resolve(Endpoint endpoint) throws UnknownHostException;
}
