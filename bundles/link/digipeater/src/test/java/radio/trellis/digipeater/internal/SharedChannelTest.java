package radio.trellis.digipeater.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.time.Duration;
import org.junit.jupiter.api.Test;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.connection.CloseReason;
import radio.trellis.ax25.internal.Ax25Network;
import radio.trellis.ax25.internal.Ax25Settings;
import radio.trellis.testkit.Answerer;
import radio.trellis.testkit.RadioChannel;
import radio.trellis.testkit.SimulatedNode;
import radio.trellis.testkit.Simulation;
import radio.trellis.testkit.Terminal;

/** On one frequency the smart digipeater also hears frames between the same two callsigns that are not for it. */
class SharedChannelTest {
    private final Simulation world = new Simulation(1);
    private final RadioChannel channel = world.channel(9600);
    private final SimulatedNode user = node("N0USR", DigipeaterSettings.defaults());
    private final SimulatedNode smart =
            node("N0MID", DigipeaterSettings.defaults().withSmart("vhf"));
    private final Answerer bbs = node("N0BBS", DigipeaterSettings.defaults()).listen("call:N0BBS");

    @Test
    void itsOwnFramesComingBackFromPlainDigipeatersAreIgnored() {
        node("N0ONE", DigipeaterSettings.defaults());
        node("N0TWO", DigipeaterSettings.defaults());
        exchange("ax25:vhf/N0BBS?via=N0ONE,N0MID,N0TWO");
        assertEquals(1, smart.counter("digipeater", "smart calls connected"));
        assertEquals(0, smart.counter("ax25", "bad input"));
    }

    @Test
    void afterwardsItKeepsOutOfADirectConnectionBetweenTheSameStations() {
        exchange("ax25:vhf/N0BBS?via=N0MID");
        long sent = smart.supervisor().ports().get(0).counters().framesSent();
        exchange("ax25:vhf/N0BBS");
        assertEquals(sent, smart.supervisor().ports().get(0).counters().framesSent());
    }

    private void exchange(String address) {
        Terminal caller = user.dial(address).awaitOpen();
        Terminal called = bbs.accept();
        Bytes up = Chain.random(1, 5000);
        Bytes down = Chain.random(2, 5000);
        caller.send(up);
        called.send(down);
        assertEquals(up, called.read(up.length()));
        assertEquals(down, caller.read(down.length()));
        caller.close();
        assertEquals(CloseReason.Kind.NORMAL, called.awaitClose().kind());
        world.runFor(Duration.ofMinutes(1));
    }

    private SimulatedNode node(String call, DigipeaterSettings settings) {
        SimulatedNode node = world.node(call);
        node.port("vhf", channel);
        node.start("ax25", scope -> new Ax25Network(scope, Ax25Settings.defaults()));
        node.start("digipeater", scope -> new Digipeater(scope, settings));
        return node;
    }
}
