package radio.trellis.soak.script;

import java.time.Duration;

/**
 * How fast traffic goes.
 *
 * @param pause the mean time between two rounds
 * @param poll how often to look for what gives no sign of arriving
 * @param patience how long one step may take
 */
public record Pace(Duration pause, Duration poll, Duration patience) {}
