package radio.trellis.examples.modem;

import static org.junit.jupiter.api.Assertions.assertEquals;

import org.junit.jupiter.api.Test;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.common.MalformedException;
import radio.trellis.api.frame.Tnc2;
import radio.trellis.api.port.Channel;
import radio.trellis.api.port.Port;
import radio.trellis.api.service.Running;
import radio.trellis.testkit.SimulatedNode;
import radio.trellis.testkit.Simulation;

class UdpModemTest {
    private final Simulation world = new Simulation(1);

    @Test
    void carriesFramesBeforeAndAfterAnUpgrade() throws MalformedException {
        SimulatedNode near = world.node("N0NOD");
        SimulatedNode far = world.node("N0FAR");
        Port sending = near.definePort("vhf", "N0NOD", Channel.WIRE);
        Port hearing = far.definePort("vhf", "N0FAR", Channel.WIRE);
        near.start("port vhf", scope -> new UdpModem(scope, "vhf", 7001, 7002));
        Running<UdpModem> old = far.start("port vhf", scope -> new UdpModem(scope, "vhf", 7002, 7001));
        world.runUntil(() -> sending.state().up() && hearing.state().up());

        sending.transmit(Tnc2.parse(Bytes.latin1("Q1ONE>CQ:before")));
        world.runUntil(() -> hearing.heard().size() == 1);
        old.close();
        sending.transmit(Tnc2.parse(Bytes.latin1("Q2TWO>CQ:in between")));
        world.settle();
        far.start("port vhf", scope -> new UdpModem(scope, "vhf", 7002, 7001));

        world.runUntil(() -> hearing.heard().size() == 2);
        assertEquals(Callsign.parse("Q2TWO"), hearing.heard().get(0).call());
    }
}
