package radio.trellis.testkit;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.common.Pid;
import radio.trellis.api.frame.Frame;
import radio.trellis.api.port.Channel;
import radio.trellis.api.port.DriverLink;
import radio.trellis.api.port.Port;
import radio.trellis.api.service.Running;
import radio.trellis.api.service.Service;

class PortsTest {
    private final Simulation world = new Simulation(1);
    private final SimulatedNode node = world.node("Q1NOD");
    private final RadioChannel channel = world.channel(1200);
    private final ScriptedStation station = channel.station();

    private static Frame frame(String source, int length) {
        return Frame.ui(
                Callsign.parse("CQ"), Callsign.parse(source), List.of(), Pid.TEXT, Bytes.copyOf(new byte[length]));
    }

    @Test
    void withNoWordFromTheTncAFrameIsDoneWhenItsAirtimeHasPassed() {
        Port port = node.port("vhf", channel);
        List<RadioChannel.Sent> air = channel.record();
        List<Long> done = new ArrayList<>();

        for (int i = 0; i < 3; i++) {
            node.scope().ports().transmit(port, frame("Q1NOD", 256).encode(), sent -> done.add(world.now()));
        }
        long predicted = port.clearAt();
        world.runFor(Duration.ofMinutes(1));

        assertEquals(air.stream().map(RadioChannel.Sent::end).toList(), done);
        assertEquals(predicted, done.get(2));
        assertEquals(5.8, predicted / 1e9, 0.01);
    }

    @Test
    void aShortFrameWronglyTakenAsSentStillDelaysThoseBehindIt() {
        Port port = node.port("vhf", channel);
        List<RadioChannel.Sent> air = channel.record();
        List<Long> done = new ArrayList<>();
        for (int i = 0; i < 3; i++) {
            station.send(frame("Q2USR", 200));
        }
        world.runFor(Duration.ofMillis(500));

        port.transmit(frame("Q1NOD", 30));
        node.scope().ports().transmit(port, frame("Q1NOD", 256).encode(), sent -> done.add(world.now()));
        world.runFor(Duration.ofMinutes(1));

        assertEquals(air.get(4).end() / 1e9, done.get(0) / 1e9, 0.02);
    }

    @Test
    void framesThatAreNotAx25AreBadInputUnlessAServiceExpectsThem() {
        Port port = node.port("vhf", channel);
        Running<Service> reader = node.start("reader", scope -> {
            scope.ports().expectRaw("VHF");
            return new Service() {};
        });

        station.send(Bytes.latin1("not AX.25"));
        world.runFor(Duration.ofSeconds(5));
        assertEquals(0, port.counters().badInput());

        reader.finish();
        station.send(Bytes.latin1("not AX.25"));
        world.runFor(Duration.ofSeconds(5));
        assertEquals(1, port.counters().badInput());
    }

    @Test
    void aFrameWaitingBehindAnotherStationIsNotDoneEarly() {
        Port port = node.port("vhf", channel);
        List<RadioChannel.Sent> air = channel.record();
        List<Long> done = new ArrayList<>();
        for (int i = 0; i < 4; i++) {
            station.send(frame("Q2USR", 200));
        }
        world.runFor(Duration.ofMillis(500));

        node.scope().ports().transmit(port, frame("Q1NOD", 256).encode(), sent -> done.add(world.now()));
        world.runFor(Duration.ofMinutes(1));

        assertEquals(air.get(4).end() / 1e9, done.get(0) / 1e9, 0.02);
    }

    @Test
    void nothingIsSentWithoutARealCallsign() {
        assertFalse(node.port("vhf", channel).transmit(frame("N0CALL", 1)));
        assertFalse(world.node("NOCALL").port("vhf", channel).transmit(frame("Q2USR", 1)));
        assertEquals(List.of(), station.listenFor(Duration.ofMinutes(1)));
    }

    @Test
    void heardStationsAreListedLatestFirstAndJunkIsCounted() {
        Port port = node.port("vhf", channel);
        station.sendUi("Q2USR>CQ:1");
        station.sendUi("Q3FAR>CQ,Q4DIG*,WIDE2-1:2");
        station.send(Bytes.of(1, 2, 3));
        station.sendUi("Q2USR>CQ:3");
        world.runFor(Duration.ofMinutes(1));

        assertEquals(
                List.of("Q2USR [] 2", "Q3FAR [Q4DIG] 1"),
                port.heard().stream()
                        .map(heard -> heard.call() + " " + heard.via() + " " + heard.frames())
                        .toList());
        assertEquals(1, port.counters().badInput());
    }

    @Test
    void aPortKeepsItsQueueForTheNextDriverButNotForEver() {
        Port port = node.definePort("inet", "Q1NOD", Channel.WIRE);
        List<Bytes> carried = new ArrayList<>();
        DriverLink first = node.scope().ports().attach("inet", (frame, ticket) -> {});
        first.up("");
        first.close();

        assertTrue(port.transmit(frame("Q1NOD", 1)));
        DriverLink second = node.scope().ports().attach("inet", (frame, ticket) -> carried.add(frame));
        world.runFor(Duration.ofMinutes(1));
        assertEquals(List.of(frame("Q1NOD", 1).encode()), carried);

        second.close();
        world.runFor(Duration.ofMinutes(1));
        assertEquals("down: its driver is not running", port.state().toString());
        assertFalse(port.transmit(frame("Q1NOD", 1)));
    }

    @Test
    void hiddenStationsCollideAndOthersTakeTurns() {
        Port port = node.port("vhf", channel);
        ScriptedStation other = channel.station();
        station.sendUi("Q2USR>CQ:1");
        other.sendUi("Q3FAR>CQ:1");
        world.runFor(Duration.ofMinutes(1));
        assertEquals(2, port.counters().framesReceived());

        channel.hide(station.radio(), other.radio());
        station.sendUi("Q2USR>CQ:2");
        other.sendUi("Q3FAR>CQ:2");
        world.runFor(Duration.ofMinutes(1));
        assertEquals(2, port.counters().framesReceived());
    }
}
