package radio.trellis.kiss.internal;

import java.util.List;
import radio.trellis.api.common.Endpoint;
import radio.trellis.api.connection.AllowList;

/**
 * A port offered to programs as a KISS TNC.
 *
 * @param channel the number that programs know the port by
 * @param shareTransmitted whether a program also hears what the node and the other programs send
 */
public record KissServerSettings(String port, Endpoint listen, AllowList allow, int channel, boolean shareTransmitted) {
    public static KissServerSettings defaults(String port, Endpoint listen) {
        return new KissServerSettings(port, listen, AllowList.parse(List.of()), 0, false);
    }
}
