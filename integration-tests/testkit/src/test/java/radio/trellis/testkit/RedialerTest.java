package radio.trellis.testkit;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.connection.Address;
import radio.trellis.api.connection.Message;
import radio.trellis.api.driver.Redialer;
import radio.trellis.api.service.Running;
import radio.trellis.api.service.Scope;
import radio.trellis.api.service.Service;
import radio.trellis.api.service.State;
import radio.trellis.api.time.Backoff;

class RedialerTest {
    private static final String SERVER = "tcp:127.0.0.1:9001";

    private final Simulation world = new Simulation(1);
    private final SimulatedNode node = world.node("N0NOD");
    private final SimulatedNode far = world.node("N0FAR");
    private final List<String> events = new ArrayList<>();

    @Test
    void backsOffUntilTheServerAnswers() {
        start(SERVER);
        world.runFor(Duration.ofSeconds(22));
        assertEquals(
                List.of(0, 1, 3, 7, 15).stream()
                        .map(second -> second + " 127.0.0.1:9001: connection refused")
                        .toList(),
                events);

        far.listen(SERVER).accept();
        assertEquals("23 connected", events.get(5));
    }

    @Test
    void backsOffFromAServerThatHangsUpAtOnceButNotFromOneThatServed() {
        Answerer server = far.listen(SERVER);
        start(SERVER);
        server.accept().close();
        server.accept().close();
        Terminal third = server.accept();
        assertEquals(Duration.ofSeconds(3).toNanos(), world.now());

        world.runFor(Duration.ofMinutes(1));
        third.close();
        server.accept();
        assertEquals(Duration.ofSeconds(64).toNanos(), world.now());
    }

    @Test
    void aSuccessorKeepsTheConnectionUnlessTheAddressHasChanged() {
        Answerer server = far.listen(SERVER);
        Running<Caller> first = start(SERVER);
        Terminal line = server.accept();
        first.close();
        line.send("meanwhile");
        Running<Caller> second = start(SERVER);
        second.run(caller -> caller.redialer.send(Bytes.latin1("back")));
        line.expect("back");
        assertEquals(List.of("0 connected", "0 meanwhile"), events);

        Answerer other = far.listen("tcp:127.0.0.1:9002");
        second.close();
        start("tcp:127.0.0.1:9002");
        line.awaitClose();
        other.accept();
        assertFalse(server.hasCaller());
    }

    @Test
    void dialsAgainAfterItsListenerHasThrown() {
        world.allowFaults();
        Answerer server = far.listen(SERVER);
        start(SERVER);
        server.accept().send("poison");
        server.accept();
        assertEquals(List.of("0 connected", "0 127.0.0.1:9001: the plugin failed", "1 connected"), events);
    }

    private Running<Caller> start(String address) {
        return node.start("caller", scope -> new Caller(scope, Address.parse(address)));
    }

    private final class Caller implements Service, Redialer.Listener {
        private final Redialer redialer;

        Caller(Scope scope, Address address) {
            Backoff backoff = new Backoff(Duration.ofSeconds(1), Duration.ofSeconds(8));
            redialer = new Redialer(
                    scope, address, backoff, this, scope.inherited(1).map(state -> state.getPart("line")));
        }

        @Override
        public State save() {
            return State.version(1).put("line", redialer.save());
        }

        @Override
        public void connected() {
            note("connected");
        }

        @Override
        public void received(Message message) {
            if (message.equals(Message.text("poison"))) {
                throw new IllegalStateException("poisoned");
            }
            note(message.bytes().toLatin1());
        }

        @Override
        public void disconnected(String reason) {
            note(reason);
        }

        private void note(String event) {
            events.add(Duration.ofNanos(world.now()).toSeconds() + " " + event);
        }
    }
}
