package radio.trellis.api.mail;

/** The store has not taken a message, so its sender must keep it. The text is fit to tell them. */
public final class MailRefusedException extends Exception {
    private static final long serialVersionUID = 1L;

    private final boolean temporary;

    public MailRefusedException(String reason, boolean temporary) {
        super(reason);
        this.temporary = temporary;
    }

    /** Whether the same message may be taken later, as after a full disk. */
    public boolean isTemporary() {
        return temporary;
    }

    public String reason() {
        return String.valueOf(getMessage());
    }
}
