package radio.trellis.api.common;

/** AX.25 protocol identifiers, which also label the messages of a connection. */
public final class Pid {
    public static final int ROSE = 0x01;
    public static final int SEGMENT = 0x08;
    public static final int IP = 0xCC;
    public static final int ARP = 0xCD;
    public static final int NETROM = 0xCF;

    /** No layer 3: text, or any other stream of bytes. */
    public static final int TEXT = 0xF0;

    private Pid() {}
}
