package radio.trellis.loopback.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.common.Pid;
import radio.trellis.api.frame.Frame;
import radio.trellis.api.port.Channel;
import radio.trellis.api.port.Port;
import radio.trellis.testkit.Arrivals;
import radio.trellis.testkit.Checks;
import radio.trellis.testkit.Logs;
import radio.trellis.testkit.SimulatedNode;
import radio.trellis.testkit.Simulation;

class LoopbackTest {
    private static final Bytes FRAME = Frame.ui(
                    Callsign.parse("CQ"), Callsign.parse("N0NOD"), List.of(), Pid.TEXT, Bytes.latin1("hello"))
            .encode();

    private final Simulation world = new Simulation(1);
    private final SimulatedNode node = world.node("N0NOD");
    private final Port left = node.definePort("left", "N0NOD-1", Channel.WIRE);
    private final Port right = node.definePort("right", "N0NOD-2", Channel.WIRE);
    private final Arrivals arrivals = new Arrivals(world, node);
    private final LoopbackPorts ports = new LoopbackPorts(node);

    @Test
    void aPortAloneHearsItself() {
        ports.put(Loopback.Settings.defaults("left"));
        ports.put(Loopback.Settings.defaults("right"));
        world.settle();
        left.transmit(FRAME);
        assertEquals(List.of(FRAME), arrivals.take(left));
        assertEquals(List.of(), arrivals.take(right));
        assertEquals(0, left.queued());
    }

    @Test
    void partnersHearEachOtherOnceBothRun() {
        ports.put(new Loopback.Settings("left", Optional.of("right")));
        assertEquals(List.of(), Logs.during(world::settle));
        world.runFor(Loopback.PATIENCE);
        assertEquals("down: its partner right is not running", left.state().toString());

        ports.put(Loopback.Settings.defaults("right"));
        world.settle();
        left.transmit(FRAME);
        assertEquals(List.of(FRAME), arrivals.take(right));
        assertEquals(List.of(), arrivals.take(left));
        right.transmit(FRAME);
        assertEquals(List.of(FRAME), arrivals.take(left));
    }

    @Test
    void withABitRateFramesTakeTheirAirtimeAndSurviveAnUpgrade() {
        Channel radio = Channel.halfDuplex(1200, Duration.ofMillis(300));
        node.definePort("left", "N0NOD", radio);
        ports.put(Loopback.Settings.defaults("left"));
        world.settle();
        left.transmit(FRAME);
        left.transmit(FRAME);
        world.runFor(Duration.ofMillis(300));
        assertEquals(List.of(), arrivals.take(left));

        ports.put(Loopback.Settings.defaults("left"));
        world.runUntil(() -> left.queued() == 0);
        assertEquals(radio.keyUpTime() + 2 * radio.airtime(FRAME), world.now());
        assertEquals(List.of(FRAME, FRAME), arrivals.take(left));
    }

    @Test
    void aPartnerIsALoopbackPortWithNoOtherPartner() {
        String asking = "\n[port a]\ndriver = loopback\npartner = b";
        assertEquals(
                List.of(), Checks.problems(new PartnerCheck(), "[port b]\ndriver = loopback\npartner = A" + asking));
        assertEquals(
                List.of("partner: port b must have driver = loopback too"),
                Checks.problems(new PartnerCheck(), "[port b]\ndriver = axudp" + asking));
        assertEquals(
                List.of("partner: port b already has the partner c"),
                Checks.problems(new PartnerCheck(), "[port b]\ndriver = loopback\npartner = c" + asking));
        assertEquals(
                List.of("partner: port b is also the partner of c"),
                Checks.problems(new PartnerCheck(), "[port c]\ndriver = loopback\npartner = b" + asking));
    }
}
