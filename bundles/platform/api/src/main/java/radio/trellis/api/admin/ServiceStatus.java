package radio.trellis.api.admin;

import java.util.Map;
import java.util.Optional;

/**
 * How a service is doing.
 *
 * @param running false while it waits for a successor
 * @param trouble what it says is wrong, such as a socket that it cannot bind
 * @param fault the last time that this version of it threw or hung
 */
public record ServiceStatus(
        String plugin,
        String name,
        boolean running,
        Optional<String> trouble,
        Optional<String> fault,
        Map<String, Long> counters) {}
