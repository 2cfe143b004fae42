package radio.trellis.testkit;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import radio.trellis.api.admin.Supervisor;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.common.Pid;
import radio.trellis.api.connection.Address;
import radio.trellis.api.connection.CloseReason;
import radio.trellis.api.connection.ConnectionHandler;
import radio.trellis.api.connection.Message;
import radio.trellis.api.frame.Frame;
import radio.trellis.api.port.Port;
import radio.trellis.api.service.Node;
import radio.trellis.api.service.Running;
import radio.trellis.api.service.Scope;
import radio.trellis.api.service.Service;
import radio.trellis.api.service.State;
import radio.trellis.core.internal.service.Services;

class HandoverTest {
    private final Simulation world = new Simulation(1);
    private final SimulatedNode node = world.node("Q1NOD");
    private final Node plugin = node.asPlugin("counter");

    /** Greets each caller, and numbers every message over all its versions. */
    private static final class Numberer implements Service {
        private final int version;
        private long count;

        Numberer(Scope scope, int version) {
            this.version = version;
            count = scope.inherited(version)
                    .map(state -> state.getLong("count"))
                    .orElse(0L);
            scope.switchboard().listen(Address.local("count"), connection -> new ConnectionHandler() {
                @Override
                public void opened() {
                    connection.send("hello ");
                }

                @Override
                public void received(Message message) {
                    scope.counter("messages").increment();
                    connection.send("v" + version + ":" + ++count + " ");
                }
            });
        }

        @Override
        public State save() {
            return State.version(version).put("count", count);
        }
    }

    private Running<Numberer> start(int version) {
        return plugin.startApplication("counter", scope -> new Numberer(scope, version));
    }

    @Test
    void aSuccessorTakesStateConnectionsCountersAndWhatArrivedMeanwhile() {
        Running<Numberer> first = start(1);
        Terminal early = node.dial("local:count");
        early.send("a");
        early.expect("hello v1:1 ");

        first.close();
        early.send("b");
        Terminal meanwhile = node.dial("local:count");
        world.runFor(Duration.ofSeconds(9));
        start(2);

        assertEquals("v2:2 ", early.expect(" "));
        meanwhile.expect("hello ");
        world.runFor(Duration.ofMinutes(1));
        assertTrue(early.connection().isOpen());
        assertEquals(2, node.counter("counter", "messages"));
    }

    @Test
    void withNoSuccessorEverythingClosesAfterTheGraceTime() {
        Running<Numberer> only = start(1);
        Terminal caller = node.dial("local:count").awaitOpen();

        only.close();

        assertEquals(CloseReason.stopped("counter has stopped"), caller.awaitClose());
        assertEquals(Services.GRACE.toNanos(), world.now());
        assertEquals(
                CloseReason.Kind.UNREACHABLE,
                node.dial("local:count").awaitClose().kind());
    }

    @Test
    void aVersionThatIsTakenBackBeforeTheCommitLeavesNoTrace() {
        Running<Numberer> first = start(1);
        Terminal caller = node.dial("local:count");
        caller.send("a");
        caller.expect("v1:1 ");

        Supervisor.Replacement replacement = node.supervisor().replace("counter");
        caller.send("b");
        first.close();
        Running<Numberer> onTrial = start(2);
        world.runFor(Duration.ofMinutes(1));
        onTrial.close();
        start(1);
        replacement.commit();

        assertEquals("v1:2 ", caller.expect(" "));
    }

    @Test
    void stateThatIsTooNewIsRefusedAndKept() {
        Running<Numberer> newer = start(2);
        Terminal caller = node.dial("local:count");
        caller.send("a");
        caller.expect("v2:1 ");
        newer.close();

        assertThrows(IllegalStateException.class, () -> start(1));
        start(2);
        caller.send("b");

        caller.expect("v2:2 ");
    }

    @Test
    void aStoppedServicesTimersDoNothing() {
        AtomicInteger ticks = new AtomicInteger();
        Running<Service> running = plugin.startEngine("clock", scope -> {
            scope.after(Duration.ofSeconds(1), ticks::incrementAndGet);
            scope.after(Duration.ofSeconds(3), ticks::incrementAndGet);
            return new Service() {};
        });
        world.runFor(Duration.ofSeconds(2));

        running.close();
        world.runFor(Duration.ofMinutes(1));

        assertEquals(1, ticks.get());
    }

    @Test
    void framesHeardDuringTheGapReachTheSuccessor() {
        RadioChannel channel = world.channel(0);
        node.port("vhf", channel);
        List<String> heard = new ArrayList<>();
        Function<Scope, Service> listener = scope -> {
            scope.ports()
                    .subscribe(packet -> heard.add(packet.frame().orElseThrow().header()));
            return new Service() {};
        };
        plugin.startEngine("ear", listener).close();
        channel.station().sendUi("Q2USR>CQ:x");
        world.runFor(Duration.ofSeconds(1));
        assertEquals(List.of(), heard);

        plugin.startEngine("ear", listener);
        world.settle();

        assertEquals(List.of("Q2USR>CQ"), heard);
    }

    @Test
    void lastWordsAreSentOnlyIfNobodyTakesOver() {
        RadioChannel channel = world.channel(0);
        Port port = node.port("vhf", channel);
        ScriptedStation station = channel.station();
        Frame farewell = Frame.ui(Callsign.parse("BYE"), node.call(), List.of(), Pid.TEXT, Bytes.EMPTY);
        Function<Scope, Service> polite = scope -> new Service() {
            @Override
            public State save() {
                scope.ports().transmitIfAbandoned(port, farewell.encode());
                return State.version(1);
            }
        };

        plugin.startEngine("polite", polite).close();
        Running<Service> successor = plugin.startEngine("polite", polite);
        assertEquals(List.of(), station.listenFor(Duration.ofMinutes(1)));

        successor.close();
        node.supervisor().releaseAbandoned();
        assertEquals(List.of(farewell), station.listenFor(Duration.ofSeconds(1)));
    }
}
