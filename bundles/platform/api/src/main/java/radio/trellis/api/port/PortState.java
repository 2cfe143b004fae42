package radio.trellis.api.port;

/**
 * Whether a port works.
 *
 * @param reason what a sysop can act on, such as "device not found"
 * @param since when it last went up or down, on the node's clock
 */
public record PortState(boolean up, String reason, long since) {
    @Override
    public String toString() {
        return (up ? "up" : "down") + (reason.isEmpty() ? "" : ": " + reason);
    }
}
