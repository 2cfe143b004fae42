package radio.trellis.monitor.internal;

import java.time.Instant;
import java.util.Optional;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.monitor.MonitoredFrame;

/**
 * A frame that a port received or sent.
 *
 * @param parts at the modulus that its link seemed to have just then; nothing if it is not AX.25
 */
record Sighting(Instant time, String port, boolean sent, Bytes bytes, Optional<MonitoredFrame> parts) {}
