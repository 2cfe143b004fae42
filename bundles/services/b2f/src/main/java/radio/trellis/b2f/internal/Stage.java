package radio.trellis.b2f.internal;

import java.time.Duration;
import java.util.Optional;
import radio.trellis.api.common.MalformedException;
import radio.trellis.api.mail.MailRefusedException;
import radio.trellis.api.service.State;
import radio.trellis.b2f.internal.turns.PeerException;

/** One part of a session: a login, a handshake, or the exchange of mail. */
interface Stage {
    /** Takes what it can of the session's input. An exception ends the session. */
    void read() throws MalformedException, MailRefusedException, PeerException;

    /** How long the peer may be silent, if that is less than usual. */
    default Optional<Duration> patience() {
        return Optional.empty();
    }

    /** The peer has been silent for that long. Returns whether the session goes on. */
    default boolean recover() {
        return false;
    }

    /** The session is ending before its time. */
    default void cut() {}

    /** Whether the peer's input has to wait. */
    default boolean isBusy() {
        return false;
    }

    default long heldBytes() {
        return 0;
    }

    String progress();

    /** With the name of its kind under {@code stage}. */
    State save();
}
