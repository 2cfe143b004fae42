package radio.trellis.roundtable.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.time.Duration;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.port.Port;
import radio.trellis.testkit.Limit;
import radio.trellis.testkit.RadioChannel;
import radio.trellis.testkit.ScriptedStation;
import radio.trellis.testkit.SimulatedNode;
import radio.trellis.testkit.Simulation;
import radio.trellis.testkit.Terminal;

class RoundtableLimitsTest {
    private final Simulation world = new Simulation(1);
    private final SimulatedNode hill = world.node("N0NOD");

    RoundtableLimitsTest() {
        hill.start("roundtable", scope -> new Roundtable(scope, Settings.defaults(Callsign.parse("N0NOD-6"))));
    }

    private Terminal member(String typed, String answer) {
        Terminal member = hill.dial("call:N0NOD-6?from=Q2USR");
        member.send(typed);
        member.expect(answer);
        return member;
    }

    @Test
    @Limit("roundtable: Stations")
    void oneStationTooManyIsTurnedAway() {
        IntStream.range(0, 256).forEach(i -> member("", "roundtable: "));
        member("", "The roundtable is full\r").awaitClose();
    }

    @Test
    @Limit({"roundtable: Groups", "roundtable: Lines kept in a group"})
    void everyGroupMayBeFullAndAnEmptyOneGivesUpItsPlace() {
        String lines = ("x".repeat(230) + "\r").repeat(501);
        List<Terminal> members = IntStream.range(0, 32)
                .mapToObj(i -> member("JOIN NET" + i + "\r" + lines, "Q2USR 501: "))
                .toList();
        member("JOIN NET0 FROM 1\rAGAIN 1\r", "next line 2; lines follow here\rQ2USR 2: x")
                .expect("Line 1 is not kept");
        Terminal late = member("JOIN MORE\r", "There are 32 groups already");
        members.get(5).send("LEAVE\r");
        members.get(5).expect("Left NET5");
        late.send("JOIN MORE\r");
        late.expect("Joined MORE");
    }

    @Test
    @Limit("roundtable: Frames waiting on a port")
    void aFastSenderIsHeldOffAndLosesNothing() {
        Port port = hill.port("vhf", world.channel(1200));
        Terminal member = member("JOIN NET\r" + ("x".repeat(200) + "\r").repeat(100), "Q2USR 1: ");
        world.settle();
        assertTrue(Duration.ofNanos(port.clearAt() - world.now()).toSeconds() <= 12);
        assertTrue(hill.counter("roundtable", "lines") < 10);
        member.expect("Q2USR 100: ");
    }

    @Test
    @Limit("roundtable: Frames waiting on a port")
    void onAFastPortItIsTheNumberOfFramesThatHoldsASenderOff() {
        Port port = hill.port("uhf", world.channel(9600));
        Terminal member = member("JOIN NET\r" + "x\r".repeat(200), "Q2USR 1: ");
        world.settle();
        assertTrue(Duration.ofNanos(port.clearAt() - world.now()).toSeconds() < 10);
        assertEquals(65, port.queued());
        member.expect("Q2USR 200: ");
    }

    @Test
    @Limit("roundtable: Repeats asked for on the air")
    void aRequestGetsSixteenLinesAndItsEchoGetsNone() {
        RadioChannel wire = world.channel(0);
        hill.port("vhf", wire);
        member("JOIN NET\r" + "x\r".repeat(17), "Q2USR 17: ");
        world.runFor(Duration.ofSeconds(1));
        ScriptedStation tnc = wire.station();
        String request = IntStream.rangeClosed(1, 17)
                .mapToObj(Integer::toString)
                .collect(Collectors.joining(" ", "Q2USR>N0NOD-6:AGAIN NET ", ""));
        for (int repeated : List.of(16, 16, 32)) {
            tnc.sendUi(request);
            world.runFor(Duration.ofSeconds(2));
            assertEquals(repeated, hill.counter("roundtable", "lines repeated"));
        }
    }
}
