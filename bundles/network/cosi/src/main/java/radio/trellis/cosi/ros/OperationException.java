package radio.trellis.cosi.ros;

/** An operation's own error, or a rejection of the invocation. */
public final class OperationException extends Exception {
    /** The code of a rejection. From a performer, it says that there is no such operation. */
    public static final int REJECTED = -1;

    private static final long serialVersionUID = 1L;

    private final int code;

    /** The reason is sent as the error's parameter, so it must be fit for the peer. */
    public OperationException(int code, String reason) {
        super(reason);
        this.code = code;
    }

    /** For a performer to throw, which has the invocation rejected. */
    public static OperationException unknownOperation() {
        return new OperationException(REJECTED, "there is no such operation");
    }

    /** The application's own number for the error, or {@link #REJECTED}. */
    public int code() {
        return code;
    }

    /** For people. One from the peer has been made safe to display. */
    public String reason() {
        return String.valueOf(getMessage());
    }
}
