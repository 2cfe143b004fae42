package radio.trellis.ax25.internal;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.Pid;
import radio.trellis.api.connection.Circuit;
import radio.trellis.api.connection.CloseReason;
import radio.trellis.api.connection.Message;
import radio.trellis.api.service.State;

/** One connection on a link, with what it has yet to send. */
final class Session {
    /** What a message costs beyond its bytes, so that a flood of empty ones is bounded too. */
    static final int MESSAGE_OVERHEAD = 32;

    final Circuit circuit;

    /** {@link Pid#TEXT} for the plain connection. */
    final int pid;

    /** Whether messages keep their boundaries even if they are text, or too long for one frame of version 2.0. */
    boolean whole;

    boolean established;
    boolean hasReceived;

    /** Why the application closed it, once it has. */
    @Nullable
    CloseReason closing;

    /** Frames that have been cut and not yet acknowledged. */
    int framesOut;

    private final Budget budget;
    private final Deque<Message> queue = new ArrayDeque<>(2);

    /** How much of the first message has been taken. */
    private int offset;

    private int textBytes;
    private int otherBytes;
    private int otherMessages;

    Session(Circuit circuit, int pid, Budget budget) {
        this.circuit = circuit;
        this.pid = pid;
        this.budget = budget;
        this.whole = pid != Pid.TEXT || circuit.peer().option(Route.FRAMES).isPresent();
    }

    void add(Message message) {
        if (!message.isStream() || !message.bytes().isEmpty()) {
            queue.add(message);
            account(message, message.bytes().length(), 1);
        }
    }

    /** Whether the application has hung up, even if that has not been reported yet. */
    boolean isClosing() {
        return closing != null || circuit.isAborted() || (established && !circuit.isOpen());
    }

    boolean hasOutput() {
        return !queue.isEmpty();
    }

    boolean hasTextNext() {
        return hasOutput() && queue.element().isStream();
    }

    Stream<Message> queued() {
        return queue.stream();
    }

    int queuedBytes() {
        return textBytes + otherBytes;
    }

    int cost() {
        return queuedBytes() + MESSAGE_OVERHEAD * queue.size();
    }

    /** The next message. Text is cut or joined to at most this length. */
    Message take(int textLength) {
        if (!hasTextNext()) {
            Message message = queue.remove();
            account(message, -message.bytes().length(), -1);
            return message;
        }
        List<Bytes> parts = new ArrayList<>();
        for (int room = textLength; room > 0 && hasTextNext(); ) {
            Message first = queue.element();
            int length = Math.min(room, first.bytes().length() - offset);
            parts.add(first.bytes().slice(offset, offset + length));
            room -= length;
            offset = (offset + length) % first.bytes().length();
            account(first, -length, offset == 0 ? -1 : 0);
            if (offset == 0) {
                queue.remove();
            }
        }
        return Message.stream(parts.size() == 1 ? parts.get(0) : Bytes.join(parts));
    }

    /** The next message alone, or this much of it if it is longer text. */
    Message takeUnjoined(int wholeLength, int pieceLength) {
        int rest = queue.element().bytes().length() - offset;
        return take(offset == 0 && rest <= wholeLength ? rest : Math.min(rest, pieceLength));
    }

    void discard() {
        while (hasOutput()) {
            take(Message.MAX_LENGTH);
        }
    }

    /** Tells the application how many frames are out, and how many what is queued will make. */
    void report(int paclen) {
        int others = Math.max(otherMessages, (otherBytes + paclen - 1) / paclen);
        circuit.setUnacknowledged(framesOut + others + (textBytes + paclen - 1) / paclen);
    }

    State save() {
        List<Message> rest = new ArrayList<>(queue);
        if (offset > 0) {
            rest.set(0, Message.stream(rest.get(0).bytes().slice(offset)));
        }
        return State.part()
                .put("circuit", circuit.id())
                .put("pid", pid)
                .put("whole", whole)
                .put("established", established)
                .put("hasReceived", hasReceived)
                .put("framesOut", framesOut)
                .put(
                        "queue",
                        rest,
                        message -> State.part().put("pid", message.pid()).put("bytes", message.bytes()));
    }

    /** Whether it is closing need not be saved: the node tells a successor again. */
    void restore(State saved) {
        whole |= saved.getBoolean("whole");
        established = saved.getBoolean("established");
        hasReceived = saved.getBoolean("hasReceived");
        framesOut = saved.getInt("framesOut");
        saved.getList("queue").forEach(part -> add(new Message(part.getInt("pid"), part.getBytes("bytes"))));
    }

    private void account(Message message, int bytes, int messages) {
        budget.add(bytes + (long) MESSAGE_OVERHEAD * messages);
        if (message.isStream()) {
            textBytes += bytes;
        } else {
            otherBytes += bytes;
            otherMessages += messages;
        }
    }
}
