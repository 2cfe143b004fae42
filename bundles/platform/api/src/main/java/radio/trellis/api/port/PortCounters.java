package radio.trellis.api.port;

import java.time.Duration;

/**
 * A port's totals since the node started.
 *
 * @param badInput what arrived cut, endless or malformed
 * @param dropped frames that were to be sent and were not
 */
public record PortCounters(
        long framesReceived,
        long bytesReceived,
        Duration airtimeReceived,
        long framesSent,
        long bytesSent,
        Duration airtimeSent,
        long badInput,
        long dropped) {}
