package @PACKAGE@;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Optional;
import org.junit.jupiter.api.Test;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.service.Running;
import radio.trellis.testkit.SimulatedNode;
import radio.trellis.testkit.Simulation;
import radio.trellis.testkit.Terminal;

class GreeterTest {
    private final SimulatedNode node = new Simulation(1).node("N0NOD");

    @Test
    void greetsTheCaller() {
        start();

        Terminal user = node.dial("call:N0NOD-5?from=Q2USR");

        assertEquals("Hello Q2USR, this is @NAME@. You are caller 1.\r", user.expect("\r"));
    }

    @Test
    void keepsItsCallersAndItsCountAcrossAnUpgrade() {
        Running<Greeter> old = start();
        Terminal user = node.dial("call:N0NOD-5");
        user.expect("caller 1.\r");

        old.close();
        user.send("still here\r");
        start();

        assertEquals("still here\r", user.expect("\r"));
        node.dial("call:N0NOD-5").expect("caller 2.\r");
    }

    private Running<Greeter> start() {
        return node.startApplication("@NAME@", scope -> new Greeter(scope, Optional.of(Callsign.parse("N0NOD-5"))));
    }
}
