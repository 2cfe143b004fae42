package radio.trellis.b2f.internal.turns;

import radio.trellis.api.common.Bytes;
import radio.trellis.api.service.State;
import radio.trellis.b2f.internal.wire.Proposal;

/**
 * A message that is ready to send.
 *
 * @param recipients whom this copy is for, with spaces between
 * @param title a character a byte
 * @param data compressed, unless the mode is plain
 */
public record Outgoing(long number, String recipients, Proposal proposal, String title, Bytes data) {
    public static Outgoing restore(State saved) {
        return new Outgoing(
                saved.getLong("number"),
                saved.getString("recipients"),
                Proposal.of(saved.getString("proposal")),
                saved.getString("title"),
                saved.getBytes("data"));
    }

    public State save() {
        return State.part()
                .put("number", number)
                .put("recipients", recipients)
                .put("proposal", proposal.toString())
                .put("title", title)
                .put("data", data);
    }

    Outgoing withoutData() {
        return new Outgoing(number, recipients, proposal, title, Bytes.EMPTY);
    }
}
