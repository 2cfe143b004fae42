package radio.trellis.api.user;

/** Security levels run from 0 to 255. A user may do whatever needs their level or a lower one. */
public final class Levels {
    /** Enough to look. */
    public static final int ANYONE = 0;

    /** Enough to make the node transmit or connect. Callers have this unless the sysop says otherwise. */
    public static final int USER = 8;

    public static final int SYSOP = 255;

    private Levels() {}
}
