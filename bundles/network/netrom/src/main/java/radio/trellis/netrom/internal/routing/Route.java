package radio.trellis.netrom.internal.routing;

/** A way to a destination. */
public sealed interface Route {
    Neighbour neighbour();

    /**
     * From a NODES broadcast or the sysop.
     *
     * @param quality 0 is a way back that was only noticed from a packet's origin, and is never advertised
     * @param obsolescence how many more of our own broadcasts it outlives without being heard again
     */
    record ByQuality(Neighbour neighbour, int quality, int obsolescence, boolean locked) implements Route {
        ByQuality older(int steps) {
            return locked ? this : new ByQuality(neighbour, quality, obsolescence - steps, false);
        }
    }

    /**
     * From INP3. It does not age, and dies with the link.
     *
     * @param time in units of 10 ms
     */
    record ByTime(Neighbour neighbour, int time, int hops) implements Route {}
}
