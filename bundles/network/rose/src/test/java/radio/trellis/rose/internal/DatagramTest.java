package radio.trellis.rose.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.common.Pid;
import radio.trellis.api.frame.Frame;
import radio.trellis.api.frame.Hop;
import radio.trellis.testkit.Limit;
import radio.trellis.testkit.RadioChannel;
import radio.trellis.testkit.ScriptedStation;

class DatagramTest {
    private final Line line = new Line(1, 9600);
    private final ScriptedStation here = station(line.west);
    private final ScriptedStation there = station(line.east);

    @Test
    void framesOfAnyPidGoByTheirPathAndAnAnswerGoesBackOnTheSameCircuit() {
        Bytes question = Site.noise(30, 1);
        here.send(ui("Q2USR-7", "QST", "N0DIG* N0AAA-3 609010 N0TWO", Pid.ARP, question));
        assertEquals(ui("Q2USR-7", "QST", "N0DIG* 201001* N0BBB-3* N0TWO", Pid.ARP, question), there.next());

        line.all().forEach(Site::start);
        Bytes answer = Site.noise(1500, 2);
        there.send(ui("Q3FRD", "Q2USR-7", "N0TWO* N0BBB-3 201001 N0DIG", Pid.IP, answer));
        assertEquals(ui("Q3FRD", "Q2USR-7", "N0TWO* 609010* N0AAA-3* N0DIG", Pid.IP, answer), here.next());
        assertEquals(1, line.middle.counter("calls connected"));
    }

    @Test
    void theCircuitStaysWhileItIsUsedAndClosesWhenIdle() {
        for (int i = 0; i < 5; i++) {
            here.sendUi("Q2USR>CQ,N0AAA-4,609010:number " + i);
            assertEquals("number " + i, there.next().uiInformation().toLatin1());
            line.middle.resetCalls();
            line.world.runFor(Duration.ofMinutes(4));
        }
        assertEquals(1, line.middle.counter("calls connected"));
        line.assertNoCallIsLeft();

        here.sendUi("Q2USR>CQ,N0AAA-4,609010:again");
        assertEquals("again", there.next().uiInformation().toLatin1());
    }

    @Test
    @Limit("rose: Datagrams waiting for one circuit")
    void aFloodIsDroppedAndCountedAndAnAddressWithNoRouteLeavesNothingBehind() {
        line.westTrunk.loss(1);
        for (int i = 0; i < 100; i++) {
            here.sendUi("Q2USR>CQ,N0AAA-3,609010:" + "x".repeat(200));
        }
        here.sendUi("Q2USR>CQ,N0AAA-3,2080,175502:nowhere");
        line.world.runFor(Duration.ofSeconds(1));
        assertTrue(line.west.counter("datagrams dropped") > 0);
        assertTrue(line.west.causes().contains("2080175502/DGRAM"));
        line.assertNoCallIsLeft();
    }

    private ScriptedStation station(Site site) {
        RadioChannel air = line.world.channel(0);
        site.users(air).start();
        return air.station();
    }

    private static Frame ui(String from, String to, String path, int pid, Bytes information) {
        List<Hop> hops = Stream.of(path.split(" "))
                .map(hop -> new Hop(Callsign.parse(hop.replace("*", "")), hop.endsWith("*")))
                .toList();
        return Frame.ui(Callsign.parse(to), Callsign.parse(from), hops, pid, information);
    }
}
