package radio.trellis.api.connection;

import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.Pid;

/**
 * Bytes and their protocol. {@link Pid#TEXT} is a stream, which a network may split and join; with any other PID a
 * network that has frames keeps the message's boundaries. ROSE keeps them for text too: each message is
 * one complete X.25 packet sequence, with the Q bit clear for text and set for any other PID.
 */
public record Message(int pid, Bytes bytes) {
    public static final int MAX_LENGTH = 65_536;

    public Message {
        if (pid < 0 || pid > 0xFF) {
            throw new IllegalArgumentException("a PID is one byte, not " + pid);
        }
        if (bytes.length() > MAX_LENGTH) {
            throw new IllegalArgumentException("a message holds at most " + MAX_LENGTH + " bytes");
        }
    }

    public static Message stream(Bytes bytes) {
        return new Message(Pid.TEXT, bytes);
    }

    /** Text in UTF-8. On the air, lines end with a carriage return. */
    public static Message text(String text) {
        return stream(Bytes.utf8(text));
    }

    public boolean isStream() {
        return pid == Pid.TEXT;
    }
}
