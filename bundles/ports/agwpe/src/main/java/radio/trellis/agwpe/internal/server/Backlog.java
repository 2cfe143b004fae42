package radio.trellis.agwpe.internal.server;

import java.util.ArrayDeque;
import java.util.Deque;
import radio.trellis.api.connection.Message;
import radio.trellis.api.service.State;

/** What a client has handed over and its link has not yet taken. */
final class Backlog {
    private static final int TYPICAL_FRAME = 256;
    private static final int MESSAGE_OVERHEAD = 64;

    private final Shared shared;
    private final Deque<Message> messages = new ArrayDeque<>(2);
    private int cost;
    private int frames;

    Backlog(Shared shared) {
        this.shared = shared;
    }

    static State toPart(Message message) {
        return State.part().put("pid", message.pid()).put("bytes", message.bytes());
    }

    static Message fromPart(State part) {
        return new Message(part.getInt("pid"), part.getBytes("bytes"));
    }

    void add(Message message) {
        messages.add(message);
        account(message, 1);
    }

    Message take() {
        Message message = messages.remove();
        account(message, -1);
        return message;
    }

    void discard() {
        while (!isEmpty()) {
            take();
        }
    }

    boolean isEmpty() {
        return messages.isEmpty();
    }

    boolean isTooMuch() {
        return shared.isTooMuch(cost);
    }

    int frames() {
        return frames;
    }

    State save() {
        return State.part().put("messages", messages, Backlog::toPart);
    }

    void restore(State state) {
        state.getList("messages").forEach(part -> add(fromPart(part)));
    }

    private void account(Message message, int sign) {
        int length = message.bytes().length();
        cost += sign * (length + MESSAGE_OVERHEAD);
        shared.addBacklog(sign * (length + MESSAGE_OVERHEAD));
        frames += sign * ((length + TYPICAL_FRAME - 1) / TYPICAL_FRAME);
    }
}
