package radio.trellis.digipeater.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.time.Duration;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.Test;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.frame.Control;
import radio.trellis.api.frame.Frame;
import radio.trellis.api.frame.FrameType;
import radio.trellis.api.frame.Hop;
import radio.trellis.api.service.Running;
import radio.trellis.testkit.Limit;
import radio.trellis.testkit.RadioChannel;
import radio.trellis.testkit.ScriptedStation;
import radio.trellis.testkit.SimulatedNode;
import radio.trellis.testkit.Simulation;

class DigipeaterTest {
    private static final Duration A_WHILE = Duration.ofSeconds(5);

    private final Simulation world = new Simulation(1);
    private final SimulatedNode node = world.node("N0NOD");
    private final ScriptedStation vhf = port("vhf", "N0NOD-1", 1200);
    private final ScriptedStation uhf = port("uhf", "N0NOD-2", 9600);
    private Running<Digipeater> running = start(DigipeaterSettings.defaults());

    @Test
    void aFrameLeavesOnThePortItNamesAndTheAnswerFindsItsWayBack() {
        Frame sabm = Frame.command(
                Callsign.parse("N0BBS"),
                Callsign.parse("N0USR"),
                Hop.unused(List.of(Callsign.parse("N0NOD-1"))),
                Control.unnumbered(FrameType.SABM, true).encode(false));
        uhf.send(sabm);
        Frame onward = vhf.next();
        assertEquals("N0USR>N0BBS,N0NOD-2*", onward.header());
        assertEquals(sabm, onward.withPath(sabm.path()));

        vhf.send(
                Frame.response(onward.source(), onward.destination(), Hop.unused(onward.returnPath()), Bytes.of(0x73)));
        assertEquals(List.of("N0BBS>N0USR,N0NOD-1*"), headers(uhf));
        assertEquals(List.of(), headers(vhf));
    }

    @Test
    void retriesAreRepeatedToo() {
        vhf.sendUi("N0USR>N0BBS,N0ONE*,N0NOD-1,N0TWO:again");
        vhf.sendUi("N0USR>N0BBS,N0ONE*,N0NOD-1,N0TWO:again");
        assertEquals(Collections.nCopies(2, "N0USR>N0BBS,N0ONE,N0NOD-1*,N0TWO"), headers(vhf));
        assertEquals(2, node.counter("digipeater", "frames repeated"));
    }

    @Test
    void onlyTheFirstUnusedAddressCountsAndOnlyAsAWhole() {
        for (String path : List.of("", ",N0NOD", ",N0NOD-10", ",N0NOD-1*", ",N0ONE,N0NOD-1", ",WIDE2-2")) {
            vhf.sendUi("N0USR>N0BBS" + path + ":no");
        }
        assertEquals(List.of(), headers(vhf));
        assertEquals(List.of(), headers(uhf));
    }

    @Test
    void portsThatShareACallRepeatWhereTheyHeardTheFrame() {
        ScriptedStation hf = port("hf", "N0NOD-2", 1200);
        hf.sendUi("N0USR>N0BBS,N0NOD-2:here");
        assertEquals(List.of("N0USR>N0BBS,N0NOD-2*"), headers(hf));
        assertEquals(List.of(), headers(uhf));
    }

    @Test
    void anAnswerViaASharedCallGoesWhereItsDestinationWasHeard() {
        ScriptedStation hf = port("hf", "N0NOD-2", 1200);
        hf.sendUi("N0USR>N0BBS,N0NOD-1:question");
        assertEquals(List.of("N0USR>N0BBS,N0NOD-2*"), headers(vhf));
        vhf.sendUi("N0BBS>N0USR,N0NOD-2:answer");
        assertEquals(List.of("N0BBS>N0USR,N0NOD-1*"), headers(hf));
        assertEquals(List.of(), headers(uhf));
    }

    @Test
    void anUnlistedPortIsNeitherHeardNorUsed() {
        running.close();
        running = start(DigipeaterSettings.defaults().withPorts("vhf"));
        uhf.sendUi("N0USR>N0BBS,N0NOD-1:in");
        vhf.sendUi("N0USR>N0BBS,N0NOD-2:out");
        assertEquals(List.of(), headers(vhf));
        assertEquals(List.of(), headers(uhf));
    }

    @Test
    @Limit("digipeater: A repeat's wait for the air")
    void aFastPortCannotBuryASlowOne() {
        for (int i = 0; i < 100; i++) {
            uhf.sendUi("N0USR>N0BBS,N0NOD-1:" + "x".repeat(200));
        }
        int sent = vhf.listenFor(Duration.ofSeconds(55)).size();
        assertEquals(List.of(), vhf.listenFor(Duration.ofMinutes(5)));
        assertEquals(100 - sent, node.counter("digipeater", "dropped as stale"));
        assertTrue(sent > 20 && sent < 40, sent + " sent");
    }

    @Test
    void aFrameHeardDuringAnUpdateIsRepeatedOnce() {
        running.close();
        vhf.sendUi("N0USR>N0BBS,N0NOD-2:meanwhile");
        world.runFor(Duration.ofSeconds(1));
        running = start(DigipeaterSettings.defaults());
        assertEquals(List.of("N0USR>N0BBS,N0NOD-1*"), headers(uhf));
    }

    private ScriptedStation port(String name, String call, int bitrate) {
        RadioChannel channel = world.channel(bitrate);
        node.port(name, call, channel.newRadio());
        return channel.station();
    }

    private Running<Digipeater> start(DigipeaterSettings settings) {
        return node.start("digipeater", scope -> new Digipeater(scope, settings));
    }

    private static List<String> headers(ScriptedStation station) {
        return station.listenFor(A_WHILE).stream().map(Frame::header).toList();
    }
}
