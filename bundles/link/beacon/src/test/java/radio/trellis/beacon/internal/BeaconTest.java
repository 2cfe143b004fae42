package radio.trellis.beacon.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.common.MalformedException;
import radio.trellis.api.frame.Frame;
import radio.trellis.api.frame.Tnc2;
import radio.trellis.api.port.Port;
import radio.trellis.api.position.Aprs;
import radio.trellis.api.service.Running;
import radio.trellis.testkit.Limit;
import radio.trellis.testkit.RadioChannel;
import radio.trellis.testkit.SimulatedNode;
import radio.trellis.testkit.Simulation;
import radio.trellis.testkit.Terminal;

class BeaconTest {
    private static final BeaconSettings HELLO = BeaconSettings.defaults("hello");

    private final Simulation world = new Simulation(1);
    private final SimulatedNode node = world.node("N0NOD");
    private final RadioChannel channel = world.channel(1200);
    private final Port vhf = node.port("vhf", "N0NOD-1", channel.newRadio());
    private final List<RadioChannel.Sent> air = channel.record();

    @Test
    void itKeepsItsRhythmThroughUpdatesAndJumpsOfTheDate() {
        for (int i = 0; i < 100; i++) {
            Running<Beacon> running = start(HELLO);
            world.stepWallClock(Duration.ofDays(i % 2 == 0 ? 90 : -200));
            world.runFor(Duration.ofMinutes(1));
            running.close();
        }
        assertEquals(List.of(10L, 1810L, 3610L, 5410L), seconds());
        assertEquals("N0NOD-1>BEACON:hello", Tnc2.format(air.get(0).frame()).toLatin1());
    }

    @Test
    void aShorterIntervalBringsOneBeaconAndNotAllThatWereMissed() {
        Running<Beacon> running = start(HELLO);
        world.runFor(Duration.ofSeconds(1000));
        running.close();
        start(every(Duration.ofSeconds(100), "hello", false));
        world.runFor(Duration.ofSeconds(150));
        assertEquals(List.of(10L, 1000L, 1100L), seconds());
    }

    @Test
    @Limit("beacon: Traffic queued ahead of a beacon")
    void beaconsDoNotPileUpOnAChannelTooSlowForThem() {
        start(every(Duration.ofSeconds(1), "x".repeat(256), false));
        world.runFor(Duration.ofMinutes(10));
        assertTrue(vhf.queued() <= 2, vhf.queued() + " queued");
        assertTrue(node.counter("beacon b", "beacons skipped") > 200);
    }

    @Test
    void aMissingIgateIsTroubleUntilItTakesABeacon() throws MalformedException {
        start(every(Duration.ofMinutes(1), ">up", true));
        world.runFor(Duration.ofSeconds(30));
        assertTrue(isInTrouble());

        Terminal gate = node.listen(Aprs.IGATE_OWN.toString()).accept();
        world.settle();
        assertEquals(
                "N0NOD-10>BEACON:>up",
                Tnc2.format(Frame.decode(gate.received())).toLatin1());
        gate.close();
        world.settle();
        assertFalse(isInTrouble());
    }

    private boolean isInTrouble() {
        return node.supervisor().services().stream()
                .anyMatch(service -> service.trouble().isPresent());
    }

    private static BeaconSettings every(Duration interval, String text, boolean igate) {
        return new BeaconSettings(
                HELLO.ports(),
                Callsign.tryParse("N0NOD-10"),
                HELLO.to(),
                List.of(),
                time -> Bytes.utf8(text),
                interval,
                HELLO.delay(),
                igate);
    }

    private Running<Beacon> start(BeaconSettings settings) {
        return node.start("beacon b", scope -> new Beacon(scope, settings));
    }

    private List<Long> seconds() {
        return air.stream()
                .map(sent -> Duration.ofNanos(sent.end()).toSeconds())
                .toList();
    }
}
