package radio.trellis.rose.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.common.Pid;
import radio.trellis.api.connection.Message;
import radio.trellis.rose.internal.engine.RoseSwitch;
import radio.trellis.rose.internal.wire.CallRequest;
import radio.trellis.rose.internal.wire.Mode;
import radio.trellis.rose.internal.wire.Party;
import radio.trellis.rose.internal.wire.RoseAddress;
import radio.trellis.testkit.Limit;
import radio.trellis.testkit.RadioChannel;
import radio.trellis.testkit.ScriptedStation;
import radio.trellis.testkit.Simulation;
import radio.trellis.testkit.Terminal;

class RoseLimitsTest {
    private final Simulation world = new Simulation(1);
    private final Site site = new Site(world, "N0AAA", "3100201001");
    private final RadioChannel wire = world.channel(0);

    RoseLimitsTest() {
        site.neighbour(wire, "N0CCC-3", "31009").users(world.channel(0)).start();
    }

    /** A neighbour that confirms the restart, and then answers nothing. */
    private Terminal neighbour() {
        Terminal trunk = Site.station(world, "N0CCC-3", wire, true).dial("ax25:vhf/N0AAA-3?pid=01");
        trunk.send(new Message(Pid.ROSE, Bytes.hex("1000fb0000")));
        trunk.read(3);
        return trunk;
    }

    @Test
    @Limit({"rose: Calls", "rose: Rows of a list at the prompt"})
    void oneCallTooManyIsCleared() {
        neighbour();
        IntStream.range(0, 4000).forEach(i -> site.node.dial("rose:908555/N0BBS"));
        assertTrue(site.node.dial("rose:908555/N0BBS").awaitClose().detail().startsWith("0547"));
        assertEquals(4000, site.counter("calls"));
        List<String> shown = site.ask(running -> RoseCommand.answer(running, "USERS"));
        assertEquals("and 3900 more", shown.get(102));
    }

    @Test
    @Limit("rose: Data held for all calls")
    void whenTheSwitchIsFullACallThatHoldsMuchIsGivenUp() {
        neighbour();
        Message block = Message.stream(Site.noise(60_000, 1));
        List<Terminal> callers = Stream.generate(() -> site.node.dial("rose:908555/N0BBS"))
                .limit(125)
                .toList();
        for (Terminal caller : callers) {
            caller.send(block);
            world.settle();
        }
        assertEquals(
                List.of(callers.get(124)),
                callers.stream().filter(each -> each.closeReason().isPresent()).toList());
        assertTrue(site.causes().contains("Network congestion"), site::causes);
    }

    @Test
    @Limit("rose: Data held for all calls")
    void whenTheSwitchIsFullACallKeepsItsShareAndNotAByteMore() {
        neighbour();
        // Fourteen full packets and one of 32 bytes, each counted as 32 bytes longer.
        int share = 14 * 256 + 32;
        List<Integer> lengths = new ArrayList<>(Collections.nCopies(124, 60_000));
        lengths.addAll(Collections.nCopies(8, share));
        lengths.add(share + 1);
        List<Terminal> callers = new ArrayList<>();
        for (int length : lengths) {
            Terminal caller = site.node.dial("rose:908555/N0BBS");
            caller.send(Message.stream(Site.noise(length, 1)));
            world.settle();
            callers.add(caller);
        }
        assertEquals(
                List.of(callers.get(132)),
                callers.stream().filter(each -> each.closeReason().isPresent()).toList());
    }

    @Test
    @Limit("rose: Packets waiting for a neighbour")
    void aNeighbourThatSendsErrorsAndReadsNothingLosesItsTrunk() {
        Terminal trunk = neighbour();
        trunk.connection().pause();
        Message bad = new Message(Pid.ROSE, Bytes.hex("200200"));
        IntStream.range(0, 16_000).forEach(i -> trunk.send(bad));
        world.runFor(Duration.ofSeconds(30));
        assertTrue(site.ask(RoseSwitch::neighbours).toString().endsWith("up"));
        IntStream.range(0, 6000).forEach(i -> trunk.send(bad));
        world.runUntil(
                Duration.ofMinutes(1),
                () -> site.ask(RoseSwitch::neighbours).toString().contains("down"));
    }

    @Test
    @Limit("rose: Circuits for datagrams")
    void aDatagramThatNeedsOneCircuitTooManyIsDropped() {
        neighbour();
        RadioChannel air = world.channel(0);
        site.node.port("second", air);
        site.with("userPorts", new String[] {"second"}).start();
        ScriptedStation user = air.station();
        IntStream.range(0, 257).forEach(i -> user.sendUi("Q2USR>CQ,N0AAA-3," + (900_000 + i) + ":hello"));
        world.runFor(Duration.ofSeconds(5));
        assertEquals(List.of(256L, 1L), List.of(site.counter("datagrams sent"), site.counter("datagrams dropped")));
    }

    @Test
    @Limit("rose: Digipeaters in a call")
    void aPathThatCannotLeaveTheSwitchIsRefused() {
        String six = "rose:201001/Q2USR?via=D1,D2,D3,D4,D5,D6";
        assertTrue(site.node.dial(six).awaitClose().detail().startsWith("3900"));
        assertEquals(
                "a ROSE call has at most 6 digipeaters",
                site.node.dial(six + ",D7").awaitClose().detail());

        Terminal trunk = neighbour();
        Party called = new Party(
                new RoseAddress(site.address), Callsign.parse("Q2USR"), Collections.nCopies(6, Callsign.parse("D1")));
        Party foreign = new Party(new RoseAddress("2080175502"), Callsign.parse("Q3FAR"));
        trunk.send(new Message(
                Pid.ROSE,
                Bytes.hex("10010b")
                        .concat(CallRequest.of(called, foreign, Mode.RELIABLE, 1)
                                .body())));
        assertEquals(Bytes.hex("1001130342"), trunk.read(5));
    }

    @Test
    @Limit("rose: Digipeaters in a call")
    void theDigipeatersOfBothSidesCountTogether() {
        Terminal trunk = neighbour();
        Callsign digipeater = Callsign.parse("D1");
        Party called =
                new Party(new RoseAddress(site.address), Callsign.parse("Q2USR"), Collections.nCopies(3, digipeater));
        List<Boolean> refused = new ArrayList<>();
        for (int count : List.of(3, 4)) {
            Party calling = new Party(
                    new RoseAddress("3100908555"), Callsign.parse("Q3FAR"), Collections.nCopies(count, digipeater));
            Bytes body = CallRequest.of(called, calling, Mode.RELIABLE, count).body();
            trunk.send(new Message(Pid.ROSE, Bytes.of(0x10, count, 0x0b).concat(body)));
            world.runFor(Duration.ofSeconds(1));
            refused.add(trunk.messages().contains(new Message(Pid.ROSE, Bytes.of(0x10, count, 0x13, 0x03, 0x42))));
        }
        assertEquals(List.of(false, true), refused);
    }

    @Test
    @Limit("rose: Causes kept")
    void theOldestCauseGoes() {
        IntStream.rangeClosed(0, 100)
                .forEach(i -> site.node.dial("rose:" + (500_000 + i)).awaitClose());
        assertEquals(100, site.ask(RoseSwitch::causes).rows().size());
        assertTrue(site.causes().contains("3100500001") && !site.causes().contains("3100500000"));
    }
}
