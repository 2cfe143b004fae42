package radio.trellis.agwpe.internal.server;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.function.Consumer;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.connection.Message;
import radio.trellis.api.service.Scope;
import radio.trellis.api.service.State;
import radio.trellis.api.time.Timer;

/**
 * What a link has received, on its way to the client.
 *
 * <p>Quirk: Pat silently drops frames that reach it back to back, as they would from a wire or after a gap has been
 * filled. So text goes out with a pause between frames, and what arrives meanwhile is merged, as the original may do.
 */
final class Pacer {
    /** Dire Wolf's longest frame, so programs have room for it. */
    static final int MAX_TEXT = 2048;

    private final Scope scope;
    private final long pause;
    private final Consumer<Message> out;
    private final Timer timer;
    private final Deque<Message> waiting = new ArrayDeque<>(2);
    private int waitingBytes;
    private long notBefore;

    /** {@code onDue} is called when {@link #release()} has something to do again. */
    Pacer(Scope scope, Duration pause, Consumer<Message> out, Runnable onDue) {
        this.scope = scope;
        this.pause = pause.toNanos();
        this.out = out;
        this.timer = scope.timer(onDue);
    }

    void add(Message message) {
        if (!message.bytes().isEmpty()) {
            waiting.add(message);
            waitingBytes += message.bytes().length();
        }
    }

    boolean isEmpty() {
        return waiting.isEmpty();
    }

    boolean isFull() {
        return waitingBytes >= MAX_TEXT;
    }

    void startPause() {
        notBefore = scope.now() + pause;
    }

    /** Passes on what is due. Only a stream has to wait. */
    void release() {
        while (!waiting.isEmpty()
                && (scope.now() >= notBefore || !waiting.getFirst().isStream())) {
            releaseNext();
        }
        if (!waiting.isEmpty() && !timer.isRunning()) {
            timer.startAt(notBefore);
        }
    }

    void releaseAll() {
        while (!waiting.isEmpty()) {
            releaseNext();
        }
        timer.cancel();
    }

    State save() {
        return State.part().put("notBefore", notBefore).put("waiting", waiting, Backlog::toPart);
    }

    void restore(State state) {
        notBefore = state.getLong("notBefore");
        state.getList("waiting").forEach(part -> add(Backlog.fromPart(part)));
    }

    private void releaseNext() {
        Message next = waiting.getFirst().isStream() ? takeText() : waiting.remove();
        waitingBytes -= next.bytes().length();
        startPause();
        out.accept(next);
    }

    private Message takeText() {
        Bytes text = Bytes.EMPTY;
        while (text.length() < MAX_TEXT
                && !waiting.isEmpty()
                && waiting.getFirst().isStream()) {
            Bytes more = waiting.remove().bytes();
            int taken = Math.min(more.length(), MAX_TEXT - text.length());
            text = text.concat(more.slice(0, taken));
            if (taken < more.length()) {
                waiting.addFirst(Message.stream(more.slice(taken)));
            }
        }
        return Message.stream(text);
    }
}
