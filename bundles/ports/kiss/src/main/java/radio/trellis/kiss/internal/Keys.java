package radio.trellis.kiss.internal;

/** The descriptions of the keys that both KISS drivers have. */
final class Keys {
    static final String CHANNEL = "Which of a multi-port TNC's radios this is, from 0.";
    static final String ACK_MODE =
            "Whether the TNC reports each frame sent. Not for Dire Wolf, which drops such frames.";
    static final String CHECKSUM = "Protects frames on their way to and from a TNC that supports it.";
    static final String PERSISTENCE = "The chance, out of 256, of taking a free slot. By default the TNC's own.";
    static final String SLOT_TIME = "The wait between tries for a clear channel. By default the TNC's own.";
    static final String TX_TAIL = "How long the transmitter stays on after the last frame. By default the TNC's own.";
    static final String SEND_PARAMETERS = "With no, the TNC keeps all its own timing, txdelay included.";
    static final String BUFFER = "How many bytes may wait in the TNC for this port; 0 is no limit.";
    static final String TNC = "The kind of TNC, to put it into KISS mode. There are " + Startup.KINDS + ".";
    static final String STARTUP = "Commands to type at the TNC first. 'wait 2s' pauses, and \\x1b is a byte.";

    private Keys() {}
}
