package radio.trellis.api.common;

/** Bytes from a peer that break their protocol. The message names the cause and never quotes the bytes as text. */
public final class MalformedException extends Exception {
    private static final long serialVersionUID = 1L;

    public MalformedException(String cause) {
        // Noise on a channel makes many of these, and their stacks say nothing.
        super(cause, null, false, false);
    }
}
