package radio.trellis.api.port;

import java.util.List;
import radio.trellis.api.common.Callsign;

/**
 * A station heard on a port.
 *
 * @param via the digipeaters that its latest frame came through
 * @param lastAt when that was, on the node's clock
 */
public record Heard(Callsign call, List<Callsign> via, long frames, long firstAt, long lastAt) {}
