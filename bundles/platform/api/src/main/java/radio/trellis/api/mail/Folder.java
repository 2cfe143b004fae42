package radio.trellis.api.mail;

/**
 * A list of messages.
 *
 * @param mailbox as {@link MailAddress#mailbox()}; empty text for the folders that belong to nobody
 */
public record Folder(Kind kind, String mailbox) {
    public static final Folder BULLETINS = new Folder(Kind.BULLETINS, "");
    /** NTS traffic that nobody has yet taken or forwarded. */
    public static final Folder TRAFFIC = new Folder(Kind.TRAFFIC, "");
    /** Everything, private mail included: for the sysop alone. */
    public static final Folder ALL = new Folder(Kind.ALL, "");

    public enum Kind {
        INBOX,
        /** Written by the owner, and still queued for a route. */
        OUTBOX,
        /** Written by the owner, and no longer queued. */
        SENT,
        DRAFTS,
        BULLETINS,
        TRAFFIC,
        ALL
    }

    public static Folder of(Kind kind, MailAddress owner) {
        return new Folder(kind, owner.mailbox());
    }

    public static Folder inbox(MailAddress owner) {
        return of(Kind.INBOX, owner);
    }
}
