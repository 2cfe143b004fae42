package radio.trellis.api.admin;

import radio.trellis.api.connection.Address;

/**
 * A connection, seen from its application.
 *
 * @param service the name of the application's service
 * @param since when it began, on the node's clock
 */
public record ConnectionStatus(
        long id,
        String service,
        Address local,
        Address peer,
        boolean incoming,
        Phase phase,
        long since,
        long bytesReceived,
        long bytesSent,
        int outstanding) {
    public enum Phase {
        CONNECTING,
        OPEN,
        CLOSING
    }
}
