package radio.trellis.api.status;

/**
 * A line between two stations in the drawing of the network. Equal names are one station.
 *
 * @param network such as {@code NET/ROM}
 * @param from {@link #HERE}, or the station that is nearer to this node
 * @param label a word or two, such as the port
 */
public record Edge(String network, String from, String to, String label) {
    /** This node. */
    public static final String HERE = "";
}
