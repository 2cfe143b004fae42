package radio.trellis.netrom.internal.inp3;

import java.time.Duration;

/**
 * How far INP3 reaches.
 *
 * @param enabled if not, probes are still sent back, or the neighbour would drop the link
 * @param maxTime in units of 10 ms
 */
public record Inp3Settings(boolean enabled, int maxTime, int maxHops, Duration probeInterval) {}
