package radio.trellis.api.mail;

import java.time.Instant;
import java.util.List;

/**
 * What a list shows of a stored message.
 *
 * @param number from 1, rising, and never reused
 * @param to the To addresses; {@code deliveries} has every recipient
 * @param stored when it arrived here
 * @param size as {@link Letter#size()}
 * @param attachments how many there are
 */
public record Entry(
        long number,
        String id,
        Letter.Type type,
        Letter.Priority priority,
        MailAddress from,
        List<MailAddress> to,
        String subject,
        Instant stored,
        long size,
        int attachments,
        List<Delivery> deliveries) {
    /** Whether anybody may read it: bulletins and NTS traffic. */
    public boolean isPublic() {
        return type != Letter.Type.PRIVATE;
    }

    /** Whether this user sent it or is one of its recipients. */
    public boolean concerns(MailAddress user) {
        return from.mailbox().equals(user.mailbox())
                || deliveries.stream()
                        .anyMatch(each -> each.recipient().mailbox().equals(user.mailbox()));
    }

    public boolean isUnreadBy(MailAddress user) {
        return deliveries.stream()
                .anyMatch(each ->
                        each.status().isPending() && each.recipient().mailbox().equals(user.mailbox()));
    }
}
