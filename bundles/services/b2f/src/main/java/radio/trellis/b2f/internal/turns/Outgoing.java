package radio.trellis.b2f.internal.turns;

import radio.trellis.api.common.Bytes;
import radio.trellis.api.service.State;
import radio.trellis.b2f.internal.wire.Proposal;

/**
 * A message that is ready to send.
 *
 * @param recipient whom this copy is for, when each recipient needs their own; or empty text
 * @param title a character a byte
 * @param data compressed, unless the mode is plain
 */
public record Outgoing(long number, String recipient, Proposal proposal, String title, Bytes data) {
    public static Outgoing restore(State saved) {
        return new Outgoing(
                saved.getLong("number"),
                saved.getString("recipient"),
                Proposal.of(saved.getString("proposal")),
                saved.getString("title"),
                saved.getBytes("data"));
    }

    public State save() {
        return State.part()
                .put("number", number)
                .put("recipient", recipient)
                .put("proposal", proposal.toString())
                .put("title", title)
                .put("data", data);
    }

    Outgoing withoutData() {
        return new Outgoing(number, recipient, proposal, title, Bytes.EMPTY);
    }
}
