package radio.trellis.beacon.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.MalformedException;
import radio.trellis.api.frame.Tnc2;
import radio.trellis.api.port.Port;
import radio.trellis.api.service.Running;
import radio.trellis.testkit.RadioChannel;
import radio.trellis.testkit.SimulatedNode;
import radio.trellis.testkit.Simulation;

class IdentificationTest {
    private static final String ID = "N0NOD-1>ID:N0NOD";

    private final Simulation world = new Simulation(1);
    private final SimulatedNode node = world.node("N0NOD");
    private final RadioChannel channel = world.channel(1200);
    private final Port vhf = node.port("vhf", "N0NOD-1", channel.newRadio());
    private final List<RadioChannel.Sent> air = channel.record();
    private Running<Identification> running = start();

    @Test
    void aSilentPortAndAWireStaySilent() throws MalformedException {
        Port wire = node.port("inet", world.channel(0));
        wire.transmit(Tnc2.parse(Bytes.latin1("Q2USR>APRS,N0NOD*:>x")));
        channel.station().sendUi("Q2USR>APRS:>heard");
        world.runFor(Duration.ofHours(5));
        assertEquals(1, wire.counters().framesSent());
        assertEquals(0, vhf.counters().framesSent());
    }

    @Test
    void aBusyDigipeaterIdentifiesEveryTenMinutesAndOnceAfterItsLastRepeat() throws MalformedException {
        world.runFor(Duration.ofMinutes(60));
        for (int i = 0; i < 8; i++) {
            sendAndWait("Q2USR>APRS,N0NOD-1*:>x", 3);
        }
        world.runFor(Duration.ofHours(5));
        assertEquals(List.of(70L, 80L, 90L), minutesOfIds());
    }

    @Test
    void aFrameUnderTheStationsCallCountsButARepeatOfItsOwnersMobileDoesNot() throws MalformedException {
        sendAndWait("Q2USR>APRS,N0NOD-1*:>x", 5);
        sendAndWait("N0NOD-8>MAIL:mail for Q2USR", 55);
        sendAndWait("N0NOD-9>APRS,N0NOD-1*:>mobile", 60);
        assertEquals(List.of(70L), minutesOfIds());
    }

    @Test
    void neitherUpdatesNorTheDateMoveIt() throws MalformedException {
        sendAndWait("Q2USR>APRS,N0NOD-1*:>x", 1);
        for (int i = 0; i < 30; i++) {
            running.close();
            running = start();
            world.stepWallClock(Duration.ofDays(i % 2 == 0 ? 90 : -200));
            world.runFor(Duration.ofMinutes(1));
        }
        assertEquals(List.of(10L), minutesOfIds());
    }

    @Test
    void aPortThatWasDownIdentifiesWhenItReturns() throws MalformedException {
        sendAndWait("Q2USR>APRS,N0NOD-1*:>x", 1);
        node.scope().ports().attach("vhf", (frame, ticket) -> {}).down("unplugged");
        world.runFor(Duration.ofMinutes(44));
        node.port("vhf", "N0NOD-1", channel.newRadio());
        world.runFor(Duration.ofHours(1));
        assertEquals(List.of(45L), minutesOfIds());
    }

    @Test
    void aPortsTacticalNameIsNoIdentification() throws MalformedException {
        node.definePort("vhf", "EOC", channel.properties());
        sendAndWait("EOC>CQ:shelter open", 60);

        assertEquals(
                List.of("EOC>CQ:shelter open", "EOC>ID:N0NOD"),
                air.stream().map(sent -> Tnc2.format(sent.frame()).toLatin1()).toList());
    }

    private Running<Identification> start() {
        return node.start("id", scope -> new Identification(scope, IdSettings.defaults(node)));
    }

    private void sendAndWait(String frame, int minutes) throws MalformedException {
        vhf.transmit(Tnc2.parse(Bytes.latin1(frame)));
        world.runFor(Duration.ofMinutes(minutes));
    }

    private List<Long> minutesOfIds() {
        return air.stream()
                .filter(sent -> Tnc2.format(sent.frame()).toLatin1().equals(ID))
                .map(sent -> Duration.ofNanos(sent.end()).toMinutes())
                .toList();
    }
}
