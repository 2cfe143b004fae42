package radio.trellis.rose.internal.wire;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.Pid;
import radio.trellis.api.connection.Message;

/** The content of one data packet, with its Q and M bits. A message is a run of these that ends with M clear. */
public record Fragment(boolean qualified, boolean more, Bytes bytes) {
    /** With the header, this fills an AX.25 frame of the standard 256 bytes. */
    private static final int PIECE = 256 - X25Packet.HEADER;

    /** Quirk: Linux does not rebuild M sequences, so a user's frame of 256 bytes and its PID stay in one packet. */
    private static final int UNSPLIT = 258;

    private static final int PID_FOLLOWS = 0x7F;

    /** Text goes as it is. Any other PID sets Q, and leads the data after an escape byte. */
    public static List<Fragment> cut(Message message) {
        boolean qualified = !message.isStream();
        Bytes whole = qualified ? Bytes.of(PID_FOLLOWS, message.pid()).concat(message.bytes()) : message.bytes();
        if (whole.length() <= UNSPLIT) {
            return List.of(new Fragment(qualified, false, whole));
        }
        List<Fragment> pieces = new ArrayList<>();
        for (int from = 0; from < whole.length(); from += PIECE) {
            int to = Math.min(whole.length(), from + PIECE);
            pieces.add(new Fragment(qualified, to < whole.length(), whole.slice(from, to)));
        }
        return pieces;
    }

    /** The most bytes that a sequence which begins with this fragment may hold. */
    public int sequenceLimit() {
        return Message.MAX_LENGTH + (qualified ? 2 : 0);
    }

    /** The PID of the message that begins with this fragment. Empty for qualified data of another kind, as of X.29. */
    public OptionalInt pid() {
        if (!qualified) {
            return OptionalInt.of(Pid.TEXT);
        }
        return bytes.length() >= 2 && bytes.at(0) == PID_FOLLOWS ? OptionalInt.of(bytes.at(1)) : OptionalInt.empty();
    }

    /** The message in a whole sequence. */
    public static Optional<Message> join(List<Fragment> sequence) {
        Fragment whole = new Fragment(
                sequence.get(0).qualified,
                false,
                Bytes.join(sequence.stream().map(Fragment::bytes).toList()));
        OptionalInt pid = whole.pid();
        return pid.isEmpty()
                ? Optional.empty()
                : Optional.of(new Message(pid.getAsInt(), whole.bytes.slice(whole.qualified ? 2 : 0)));
    }
}
