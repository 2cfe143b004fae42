package radio.trellis.examples.seen;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.time.Duration;
import org.junit.jupiter.api.Test;
import radio.trellis.testkit.RadioChannel;
import radio.trellis.testkit.SimulatedNode;
import radio.trellis.testkit.Simulation;

class SeenCommandTest {
    private final Simulation world = new Simulation(1);
    private final SimulatedNode node = world.node("N0NOD");
    private final SeenCommand seen = new SeenCommand(node.supervisor());

    @Test
    void namesThePortsThatHeardAStation() {
        RadioChannel channel = world.channel(1200);
        node.port("vhf", channel);
        node.port("uhf", world.channel(9600));
        assertEquals("Q2USR has not been heard", seen.answer("q2usr"));

        channel.station().sendUi("Q2USR>CQ:hello");
        world.runFor(Duration.ofSeconds(5));

        assertEquals("Q2USR was heard on vhf", seen.answer("q2usr"));
    }

    @Test
    void asksForACallsign() {
        assertThrows(IllegalArgumentException.class, () -> seen.answer(""));
    }
}
