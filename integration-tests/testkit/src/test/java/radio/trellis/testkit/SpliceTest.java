package radio.trellis.testkit;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import radio.trellis.api.connection.Address;
import radio.trellis.api.connection.CloseReason;
import radio.trellis.api.connection.Reset;
import radio.trellis.api.connection.Splice;
import radio.trellis.api.service.Running;
import radio.trellis.api.service.Scope;
import radio.trellis.api.service.Service;

class SpliceTest {
    @Test
    void aResetKeepsItsPlaceAmongTheMessagesThroughAnUpgrade() {
        Simulation world = new Simulation(1);
        SimulatedNode node = world.node("N0NOD");
        Running<Echo> first = node.start("echo", Echo::new);
        Terminal caller = node.dial("local:echo").awaitOpen();
        Reset reset = new Reset(7, 0, "congestion");

        first.close();
        caller.send("before");
        caller.connection().reset(reset);
        caller.send("after");
        world.settle();
        node.start("echo", Echo::new);

        assertEquals("beforeafter", caller.expect("after"));
        assertEquals(List.of(new Terminal.Break(reset, 1)), caller.resets());
    }

    private static final class Echo implements Service {
        Echo(Scope scope) {
            scope.switchboard().listen(Address.local("echo"), caller -> new Splice(caller, caller, reason -> {}));
        }
    }

    @Test
    void anEndThatWaitsForRoomLearnsThatItsReaderHasLeft() {
        Simulation world = new Simulation(1);
        SimulatedNode node = world.node("N0NOD");
        List<CloseReason> ended = new ArrayList<>();
        node.scope()
                .switchboard()
                .listen(Address.local("echo"), connection -> new Splice(connection, connection, ended::add));
        Terminal caller = node.dial("local:echo");
        caller.connection().pause();
        caller.send("x".repeat(100_000));
        world.settle();

        caller.connection().close();
        world.settle();

        assertEquals(List.of(CloseReason.NORMAL), ended);
        assertEquals(List.of(), node.supervisor().connections());
    }
}
