package radio.trellis.bbs.internal;

import java.util.Set;
import radio.trellis.api.mail.Mail;
import radio.trellis.api.service.Scope;

/** What the users of the BBS share. */
record Board(Scope scope, Settings settings, Mail mail, FileArea files, LastListed lastListed, Set<Visit> visits) {
    /** The memory for long messages and files in transit. */
    private static final long MAX_HELD_BYTES = 4 << 20;

    /** Every user may have this much, however busy the others are. */
    private static final int SMALL = 16 * 1024;

    boolean hasRoomFor(long bytes) {
        return bytes < SMALL || visits.stream().mapToLong(Visit::heldBytes).sum() < MAX_HELD_BYTES;
    }

    void requireRoomFor(long bytes) {
        if (!hasRoomFor(bytes)) {
            throw new IllegalArgumentException("The BBS is too busy for something so large; try again later");
        }
    }
}
