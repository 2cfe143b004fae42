package radio.trellis.b2f.internal.turns;

import java.util.Optional;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.MalformedException;
import radio.trellis.api.mail.MailRefusedException;
import radio.trellis.b2f.internal.wire.Answer;
import radio.trellis.b2f.internal.wire.Proposal;

/** The mail that one session gives and takes. */
public interface Mailbag {
    Optional<Outgoing> next();

    /** {@code SEND} means that the peer has had the message and confirmed it. */
    void settle(Outgoing message, Answer.Kind outcome);

    boolean has(Proposal proposal);

    /** Why a message cannot be taken now, in words for its sender. */
    Optional<String> objection(Proposal proposal);

    /** Whether there is memory for a message of this size just now. */
    boolean hasRoom(long bytes);

    /** The most bytes of a plain message. */
    int limit();

    Bytes partial(Proposal proposal);

    void keepPartial(Proposal proposal, Bytes start);

    /** When this returns, the message is on disk. */
    void store(Proposal proposal, String title, Bytes plain) throws MalformedException, MailRefusedException;
}
