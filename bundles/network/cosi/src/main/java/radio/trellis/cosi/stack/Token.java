package radio.trellis.cosi.stack;

/** A right that one end of an association has at a time. The end that dialled begins with them all. */
public enum Token {
    /** To send operations and their answers. It exists only in half duplex. */
    DATA,
    /** To set checkpoints. It exists only with activities. */
    SYNC,
    /** To begin, interrupt and end activities. It exists only with activities. */
    ACTIVITY
}
