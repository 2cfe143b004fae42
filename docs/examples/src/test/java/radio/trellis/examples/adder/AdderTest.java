package radio.trellis.examples.adder;

import static org.junit.jupiter.api.Assertions.assertEquals;

import org.junit.jupiter.api.Test;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.service.Running;
import radio.trellis.testkit.SimulatedNode;
import radio.trellis.testkit.Simulation;
import radio.trellis.testkit.Terminal;

class AdderTest {
    private static final Callsign CALL = Callsign.parse("N0NOD-5");

    private final Simulation world = new Simulation(1);
    private final SimulatedNode node = world.node("N0NOD");

    @Test
    void keepsTheTotalAndHalfALineAcrossAnUpgrade() {
        Running<Adder> old = node.startApplication("adder", scope -> new Adder(scope, CALL));
        Terminal user = node.dial("call:N0NOD-5");
        user.send("40\r1");
        user.expect("Total 40\r");

        old.close();
        user.send("2\r");
        node.startApplication("adder", scope -> new Adder(scope, CALL));

        assertEquals("Total 52\r", user.expect("\r"));
    }

    @Test
    void keepsCallersApartAndSurvivesNonsense() {
        node.startApplication("adder", scope -> new Adder(scope, CALL));
        Terminal one = node.dial("call:N0NOD-5");
        Terminal other = node.dial("call:N0NOD-5");
        one.send("5\rfive\r1\r");
        other.send("7\r");

        one.expect("Total 5\rThat is no whole number.\rTotal 6\r");
        other.expect("Total 7\r");
    }
}
