package radio.trellis.ax25.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import radio.trellis.api.common.Bytes;
import radio.trellis.testkit.Answerer;
import radio.trellis.testkit.RadioChannel;
import radio.trellis.testkit.SimulatedNode;
import radio.trellis.testkit.Simulation;
import radio.trellis.testkit.Terminal;

/** Goodput against the habits of Dire Wolf and LinBPQ, set against what each was measured to reach with its own kind. */
class OtherProgramsTest {
    private static final int SEEDS = 11;

    @Test
    void direWolf() {
        compare(ModelStation.Habits.DIRE_WOLF, 9600, 84.7, 67.9, 55.1);
        compare(ModelStation.Habits.DIRE_WOLF, 1200, 89.3, 78.7, 66.3);
    }

    @Test
    void linBpq() {
        compare(ModelStation.Habits.LINBPQ, 9600, 63.8, 37.7, 27.7);
        compare(ModelStation.Habits.LINBPQ_SREJ, 9600, 63.8, 40.8, 28.6);
        compare(ModelStation.Habits.LINBPQ_SREJ, 1200, 83.9, 67.8, 56.5);
    }

    private static void compare(ModelStation.Habits habits, int bitrate, double... ownKind) {
        for (boolean sending : List.of(true, false)) {
            for (int step = 0; step < ownKind.length; step++) {
                double loss = step / 10.0;
                double goodput =
                        Goodput.median(step == 0 ? 1 : SEEDS, seed -> transfer(seed, habits, bitrate, loss, sending));
                // Under loss, what LinBPQ sends is paced by its own timer, which this end cannot hurry.
                double share = habits == ModelStation.Habits.DIRE_WOLF ? 0.98 : 0.85;
                Goodput.atLeast(
                        share * ownKind[step],
                        goodput,
                        (sending ? "to " : "from ") + habits + ", " + bitrate + " bit/s, loss " + loss);
            }
        }
    }

    private static double transfer(int seed, ModelStation.Habits habits, int bitrate, double loss, boolean sending) {
        Simulation world = new Simulation(seed);
        RadioChannel channel = world.channel(bitrate);
        SimulatedNode node = world.node("N0NOD");
        node.port("vhf", channel);
        Pair.start(node, Goodput.LONG_BURSTS);
        ModelStation station = new ModelStation(world, channel, habits);
        Answerer answerer = node.listen("call:N0NOD");
        station.call();
        Terminal terminal = answerer.accept();
        world.runFor(Duration.ofSeconds(5));
        channel.loss(loss);
        Bytes data = Pair.random(seed, bitrate == 9600 ? 32_768 : 16_384);
        long start = world.now();
        if (sending) {
            terminal.send(data);
            world.runUntil(() -> station.framesReceived() >= data.length() / 256
                    && station.received().length() >= data.length());
            assertEquals(data, station.received());
        } else {
            station.send(data);
            assertEquals(data, terminal.read(data.length()));
        }
        return Goodput.percent(data.length(), world.now() - start, channel);
    }
}
