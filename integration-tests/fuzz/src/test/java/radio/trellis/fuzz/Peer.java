package radio.trellis.fuzz;

import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.Pid;
import radio.trellis.api.connection.Address;
import radio.trellis.api.connection.Message;
import radio.trellis.testkit.Answerer;
import radio.trellis.testkit.SimulatedNode;
import radio.trellis.testkit.Terminal;

/** The fuzzer's end of a connection. When the node hangs up, the next step connects again. */
final class Peer {
    private final Bench bench;
    private final Supplier<Optional<Terminal>> connect;
    private Optional<Terminal> terminal = Optional.empty();

    private Peer(Bench bench, Supplier<Optional<Terminal>> connect) {
        this.bench = bench;
        this.connect = connect;
    }

    static Peer dialling(Bench bench, SimulatedNode from, String address) {
        return new Peer(bench, () -> Optional.of(from.dial(address)));
    }

    static Peer dialling(Bench bench, String address) {
        return dialling(bench, bench.node(), address);
    }

    /** A caller on a network that the bench does not run. */
    static Peer arriving(Bench bench, String local, String peer) {
        return new Peer(
                bench,
                () -> bench.node()
                        .scope()
                        .switchboard()
                        .offer(Address.parse(local), Address.parse(peer))
                        .map(circuit -> Terminal.on(bench.world(), circuit)));
    }

    /** Until the node calls, what is sent goes nowhere. */
    static Peer answering(Bench bench, SimulatedNode at, String address) {
        Answerer answerer = at.listen(address);
        return new Peer(bench, () -> answerer.hasCaller() ? Optional.of(answerer.accept()) : Optional.empty());
    }

    boolean isConnected() {
        return terminal.filter(open -> open.closeReason().isEmpty()).isPresent();
    }

    void send(Bytes stream) {
        send(Pid.TEXT, stream);
    }

    void send(String text) {
        send(Bytes.latin1(text));
    }

    void send(int pid, Bytes bytes) {
        if (!isConnected()) {
            terminal = connect.get();
            bench.world().settle();
        }
        if (!bytes.isEmpty()) {
            terminal.ifPresent(open -> open.send(new Message(pid, bytes)));
        }
    }

    void hangUp() {
        terminal.ifPresent(Terminal::close);
        terminal = Optional.empty();
    }

    /** What has arrived since the last call. */
    Bytes drain() {
        return terminal.map(Terminal::drain).orElse(Bytes.EMPTY);
    }

    List<Message> messages() {
        return terminal.map(Terminal::messages).orElse(List.of());
    }
}
