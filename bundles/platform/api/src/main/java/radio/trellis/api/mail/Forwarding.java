package radio.trellis.api.mail;

import radio.trellis.api.connection.Address;

/** How a BBS passes a caller that turns out to be a program to the plugin that speaks B2F and FBB forwarding. */
public final class Forwarding {
    /** The system identifier that a BBS sends first. FBB looks for B1 in it, and Winlink's clients for B2. */
    public static final String SID = "[Trellis-0.1-B1B2FHM$]";

    /**
     * Takes a caller who has been sent {@link #SID} and a prompt. Dial it with the caller as {@code from}, send it all
     * that the caller has said since, and splice the two.
     */
    public static final Address GREETED = Address.local("mail.forwarding");

    private Forwarding() {}

    /** Whether a line is a system identifier, such as {@code [FBB-7.0.11-AB1FHMRX$]}. */
    public static boolean isSid(String line) {
        return line.startsWith("[") && line.endsWith("]") && line.contains("-");
    }
}
