package radio.trellis.transfer.internal.term;

/** One way of talking to the far station. */
interface Mode {
    void say(String line);

    boolean hasRoom();

    /** Whether all that was asked for has been delivered. */
    boolean isSettled();

    /** Hangs up, and then ends the screen. */
    void hangUp();

    /** Drops the connection now, and says no more. */
    void abandon();
}
