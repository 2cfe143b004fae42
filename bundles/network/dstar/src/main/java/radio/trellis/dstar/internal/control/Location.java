package radio.trellis.dstar.internal.control;

import java.net.InetSocketAddress;
import radio.trellis.dstar.internal.wire.Addresses;

/** A repeater, and where to send voice for it. */
public record Location(String repeater, InetSocketAddress address) {
    public Line line(String verb, String id, String key) {
        return Line.of(verb, id, key, repeater, Addresses.format(address));
    }
}
