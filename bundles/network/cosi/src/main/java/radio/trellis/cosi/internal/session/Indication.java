package radio.trellis.cosi.internal.session;

import radio.trellis.api.common.Bytes;

/**
 * What a session tells its user.
 *
 * @param data user data; or the identifier of an activity, which is the old one when it is resumed
 * @param number a serial number, or a set of tokens
 */
public record Indication(Kind kind, Bytes data, int number) {
    public enum Kind {
        CONNECT,
        ACCEPTED,
        REFUSED,
        DATA,
        TOKENS_GIVEN,
        TOKENS_WANTED,
        FINISH,
        RELEASED,
        ABORTED,
        /** The peer broke the protocol, and has been sent an ABORT. The data is the cause. */
        PROTOCOL_ERROR,
        ACTIVITY_STARTED,
        ACTIVITY_RESUMED,
        /** A checkpoint. Store what came before it, then confirm it. */
        SYNC,
        SYNC_CONFIRMED,
        ACTIVITY_INTERRUPTED,
        INTERRUPT_CONFIRMED,
        /** Store the whole, then confirm it. */
        ACTIVITY_ENDED,
        END_CONFIRMED
    }

    static Indication of(Kind kind, Bytes data) {
        return new Indication(kind, data, 0);
    }

    static Indication of(Kind kind, int number) {
        return new Indication(kind, Bytes.EMPTY, number);
    }
}
