package radio.trellis.drats.internal.link;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Optional;
import java.util.Queue;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.port.Port;
import radio.trellis.api.service.Scope;
import radio.trellis.api.service.State;
import radio.trellis.api.time.Timer;

/**
 * Sends packets one at a time, with a silence after each. Quirk: the KISS reader of D-RATS 0.4 throws, and reads
 * nothing more, when a second frame begins within the 250 ms that it spends on one read.
 */
final class Spacer {
    /** Also allows for the time that a TNC takes to pass a packet on. */
    private static final Duration SILENCE = Duration.ofMillis(750);

    private final Scope scope;
    private final String portName;
    private final Queue<Bytes> waiting = new ArrayDeque<>();
    private final Timer silence;

    Spacer(Scope scope, String portName) {
        this.scope = scope;
        this.portName = portName;
        this.silence = scope.timer(this::sendNext);
    }

    void addAll(List<Bytes> packets) {
        waiting.addAll(packets);
        if (!silence.isRunning()) {
            sendNext();
        }
    }

    Duration backlog(Port port) {
        long airtime = waiting.stream()
                .mapToLong(packet -> port.channel().keyUpTime() + port.channel().airtime(packet.length()))
                .sum();
        return SILENCE.multipliedBy(waiting.size()).plusNanos(airtime);
    }

    State save() {
        return State.part()
                .put("silence", silence)
                .put("waiting", waiting, packet -> State.part().put("bytes", packet));
    }

    void restore(State saved) {
        saved.getList("waiting").forEach(packet -> waiting.add(packet.getBytes("bytes")));
        saved.restore("silence", silence);
    }

    private void sendNext() {
        Optional<Port> port = scope.ports().find(portName);
        if (port.isEmpty()) {
            waiting.clear();
        } else if (!waiting.isEmpty()) {
            port.get().transmit(waiting.remove());
            silence.startAt(Math.max(scope.now(), port.get().clearAt()) + SILENCE.toNanos());
        }
    }
}
