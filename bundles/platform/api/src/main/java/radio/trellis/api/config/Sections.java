package radio.trellis.api.config;

/**
 * How a section of trellis.conf becomes a Configuration Admin configuration.
 *
 * <table>
 * <caption>The PID for each form of heading</caption>
 * <tr><td>{@code [kind]}</td><td>the PID {@code trellis.kind}</td></tr>
 * <tr><td>{@code [kind name]}</td><td>the factory PID {@code trellis.kind}; or {@code trellis.kind.named}, for a kind
 * that has both forms</td></tr>
 * <tr><td>{@code [port name]}</td><td>two: {@code trellis.port} for the keys that all ports have, and the factory PID
 * {@code trellis.port.DRIVER} for the rest</td></tr>
 * </table>
 *
 * <p>The key {@code max-transmit} is the attribute {@code maxTransmit}. An attribute with no default is required. An
 * array is a list with commas. Two attributes are filled in by the node and cannot be typed: {@link #NAME} and
 * {@link #NUMBER}.
 */
public final class Sections {
    /**
     * The attribute that receives the name in the heading. A {@link Format} on it checks the name; with none, it
     * arrives in lower case.
     */
    public static final String NAME = "sectionName";

    /** The attribute that receives the section's place among those of its kind, from 1. */
    public static final String NUMBER = "sectionNumber";

    private Sections() {}
}
