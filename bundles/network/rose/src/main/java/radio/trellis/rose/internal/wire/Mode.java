package radio.trellis.rose.internal.wire;

/** What a user's call does when data may have been lost, and whether the switch may write in it. */
public enum Mode {
    /** The call is cleared. The switch says nothing. */
    RELIABLE(0),
    /** The call goes on, and the switch reports its progress. */
    UNRELIABLE(1),
    /** The call goes on, and the switch says nothing. */
    IP(3);

    private final int flags;

    Mode(int flags) {
        this.flags = flags;
    }

    /** From facility 3F. The original switch's bits are not known, only that it marks a call to the second callsign. */
    static Mode flagged(int flags) {
        return flags == IP.flags ? IP : flags == 0 ? RELIABLE : UNRELIABLE;
    }

    int flags() {
        return flags;
    }
}
