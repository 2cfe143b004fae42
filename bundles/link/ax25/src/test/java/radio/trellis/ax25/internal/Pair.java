package radio.trellis.ax25.internal;

import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.service.Running;
import radio.trellis.testkit.Answerer;
import radio.trellis.testkit.Radio;
import radio.trellis.testkit.RadioChannel;
import radio.trellis.testkit.SimulatedNode;
import radio.trellis.testkit.Simulation;
import radio.trellis.testkit.Terminal;

/** Two nodes on one channel: N0AAA calls N0BBB. */
final class Pair {
    final Simulation world;
    final RadioChannel channel;
    final SimulatedNode a;
    final SimulatedNode b;
    final Radio radioA;
    final Radio radioB;
    final Answerer answerer;
    Running<Ax25Network> networkA;
    Running<Ax25Network> networkB;

    Pair(long seed, int bitrate) {
        this(seed, bitrate, Map.of(), radio -> {});
    }

    Pair(long seed, int bitrate, Map<String, ?> settings, Consumer<Radio> tnc) {
        world = new Simulation(seed);
        channel = world.channel(bitrate);
        a = world.node("N0AAA");
        b = world.node("N0BBB");
        radioA = channel.newRadio();
        radioB = channel.newRadio();
        tnc.accept(radioA);
        tnc.accept(radioB);
        a.port("vhf", "N0AAA", radioA);
        b.port("vhf", "N0BBB", radioB);
        networkA = start(a, settings);
        networkB = start(b, settings);
        answerer = b.listen("call:N0BBB");
    }

    static Running<Ax25Network> start(SimulatedNode node, Map<String, ?> settings) {
        return node.start(
                "ax25", scope -> new Ax25Network(scope, Ax25Settings.of(LinkSettings.DEFAULTS.with(settings))));
    }

    static Bytes random(long seed, int length) {
        byte[] data = new byte[length];
        new SplittableRandom(seed).nextBytes(data);
        return Bytes.copyOf(data);
    }

    void upgrade(SimulatedNode node, Map<String, ?> settings) {
        if (node.equals(a)) {
            networkA.close();
            networkA = start(a, settings);
        } else {
            networkB.close();
            networkB = start(b, settings);
        }
    }

    Terminal call() {
        return a.dial("ax25:vhf/N0BBB").awaitOpen();
    }
}
