package radio.trellis.drats.internal.wire;

/** The frame types of each kind of session. */
public final class Types {
    public static final int END = 1;
    public static final int OPENED = 2;
    public static final int NEW_FILE = 8;
    public static final int NEW_FORM = 9;

    public static final int TEXT = 0;
    public static final int PING = 1;
    public static final int PING_ANSWER = 2;
    public static final int ECHO = 3;
    public static final int ECHO_ANSWER = 4;
    public static final int STATUS = 5;

    public static final int REQUEST = 0;
    public static final int REPLY = 1;

    public static final int ACK = 1;
    public static final int DATA = 4;
    public static final int ASK_ACK = 5;

    private Types() {}
}
