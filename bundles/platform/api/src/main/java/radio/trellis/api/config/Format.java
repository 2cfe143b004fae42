package radio.trellis.api.config;

/**
 * Kinds of value that Metatype has no type for. Give one as the {@code name} of an {@code AttributeDefinition}, and
 * the value (or each item of an array) is checked before the component sees it.
 */
public final class Format {
    /** On a {@code long}, which receives milliseconds. Its default, {@code min} and {@code max} are in milliseconds. */
    public static final String DURATION = "duration";

    /** What {@code Callsign.parse} reads. */
    public static final String CALLSIGN = "callsign";

    /** A callsign that this node transmits under, and so no placeholder. */
    public static final String OWN_CALLSIGN = "own callsign";

    /** The name of a {@code [port]} section. It arrives in lower case. */
    public static final String PORT = "port";

    /** What {@code Endpoint.parse} reads. */
    public static final String ENDPOINT = "host:port";

    /** What {@code Address.parse} reads. */
    public static final String ADDRESS = "address";

    private Format() {}
}
