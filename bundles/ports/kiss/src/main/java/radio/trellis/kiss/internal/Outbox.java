package radio.trellis.kiss.internal;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Optional;
import java.util.function.Consumer;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.port.Port;
import radio.trellis.api.service.Scope;
import radio.trellis.api.service.State;
import radio.trellis.api.time.Timer;

/**
 * One program's frames on their way to the air. They enter the port's queue a few seconds' worth at a time, so that a
 * program that sends a flood loses none and keeps nobody else off the radio.
 */
final class Outbox {
    static final Duration HEAD_START = Duration.ofSeconds(10);
    static final int MAX_QUEUED = 256;

    /** Two frames are always let in, so that the second can follow the first in one transmission. */
    private static final int MIN_QUEUED = 2;

    private final Scope scope;
    private final KissServerSettings settings;
    private final Consumer<Bytes> echo;
    private final Runnable onFlushed;
    private final Deque<Bytes> waiting = new ArrayDeque<>();
    private final Deque<Bytes> queued = new ArrayDeque<>();
    private final Deque<Bytes> unclaimed = new ArrayDeque<>();

    /** A predecessor's frames are not reported to us, so they count as sent once the port should have sent them. */
    private final Timer inheritedSent;

    private int inherited;

    /** {@code echo} is given the answer to each ACKMODE frame that has left the air. */
    Outbox(Scope scope, KissServerSettings settings, Consumer<Bytes> echo, Runnable onFlushed) {
        this.scope = scope;
        this.settings = settings;
        this.echo = echo;
        this.onFlushed = onFlushed;
        this.inheritedSent = scope.timer(() -> {
            finishInherited();
            flush();
        });
    }

    static int headerLength(Bytes packet) {
        return Kiss.commandOf(packet) == Kiss.ACK_MODE ? Kiss.ACK_HEADER : 1;
    }

    void add(Bytes packet) {
        waiting.add(packet);
    }

    boolean hasWaiting() {
        return !waiting.isEmpty();
    }

    int size() {
        return waiting.size() + queued.size();
    }

    /** Whether a frame that the port has just sent came from here. */
    boolean claim(Bytes frame) {
        return unclaimed.remove(frame);
    }

    void flush() {
        Optional<Port> port =
                waiting.isEmpty() ? Optional.empty() : scope.ports().find(settings.port());
        if (port.isEmpty()) {
            waiting.forEach(packet -> scope.counter("frames not sent").increment());
            waiting.clear();
        }
        while (!waiting.isEmpty() && hasRoom(port.orElseThrow())) {
            transmit(port.orElseThrow(), waiting.remove());
        }
        onFlushed.run();
    }

    State save() {
        return State.part()
                .put("waiting", waiting, Outbox::part)
                .put("queued", queued, Outbox::part)
                .put("unclaimed", unclaimed, Outbox::part);
    }

    void restore(State state) {
        state.getList("waiting").forEach(part -> waiting.add(part.getBytes("bytes")));
        state.getList("queued").forEach(part -> queued.add(part.getBytes("bytes")));
        state.getList("unclaimed").forEach(part -> unclaimed.add(part.getBytes("bytes")));
        inherited = queued.size();
        inheritedSent.startAt(scope.ports()
                .find(settings.port())
                .filter(port -> inherited > 0)
                .map(Port::clearAt)
                .orElse(scope.now()));
    }

    private static State part(Bytes bytes) {
        return State.part().put("bytes", bytes);
    }

    private boolean hasRoom(Port port) {
        return queued.size() < MIN_QUEUED
                || (queued.size() < MAX_QUEUED && port.clearAt() - scope.now() < HEAD_START.toNanos());
    }

    private void transmit(Port port, Bytes packet) {
        Bytes frame = packet.slice(headerLength(packet));
        if (scope.ports().transmit(port, frame, this::finished).isEmpty()) {
            scope.counter("frames not sent").increment();
            return;
        }
        queued.add(packet.slice(0, headerLength(packet)));
        if (settings.shareTransmitted()) {
            unclaimed.add(frame);
            if (unclaimed.size() > MAX_QUEUED) {
                unclaimed.remove();
            }
        }
    }

    /** A port finishes its frames in the order in which they were queued. */
    private void finished(boolean sent) {
        finishInherited();
        finishFirst(sent);
        flush();
    }

    private void finishInherited() {
        for (; inherited > 0; inherited--) {
            finishFirst(scope.ports()
                    .find(settings.port())
                    .filter(port -> port.state().up())
                    .isPresent());
        }
    }

    private void finishFirst(boolean sent) {
        Bytes header = queued.remove();
        if (!sent) {
            scope.counter("frames not sent").increment();
        } else if (header.length() == Kiss.ACK_HEADER) {
            echo.accept(header);
        }
    }
}
