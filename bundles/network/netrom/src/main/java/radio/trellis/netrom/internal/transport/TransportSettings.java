package radio.trellis.netrom.internal.transport;

import java.time.Duration;

/**
 * Layer 4's settings.
 *
 * @param ttl how many nodes a packet may pass
 * @param timeout how long an answer may take, end to end
 * @param idle how long a circuit may carry no data; zero is for ever
 */
public record TransportSettings(
        int ttl, int window, Duration timeout, int retries, Duration ackDelay, Duration idle, boolean compress) {}
