package radio.trellis.testkit;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import radio.trellis.api.connection.Address;
import radio.trellis.api.connection.CloseReason;
import radio.trellis.api.connection.Splice;

class SpliceTest {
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
