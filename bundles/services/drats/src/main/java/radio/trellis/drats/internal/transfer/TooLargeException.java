package radio.trellis.drats.internal.transfer;

/** A file or form that will never be sent, however long it waits. */
public final class TooLargeException extends IllegalArgumentException {
    private static final long serialVersionUID = 1L;

    public TooLargeException(int limit) {
        super("it is larger than the limit of " + limit + " bytes");
    }
}
