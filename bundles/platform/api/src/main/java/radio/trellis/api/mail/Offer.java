package radio.trellis.api.mail;

import java.util.List;

/**
 * A message that an exchange has taken to send. {@link Mail#read} gives its content.
 *
 * @param recipients those that it goes to by this exchange
 */
public record Offer(Entry entry, List<MailAddress> recipients) {
    public long number() {
        return entry.number();
    }
}
