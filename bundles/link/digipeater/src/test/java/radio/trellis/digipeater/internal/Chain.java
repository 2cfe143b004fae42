package radio.trellis.digipeater.internal;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.service.Running;
import radio.trellis.api.text.Table;
import radio.trellis.ax25.internal.Ax25Network;
import radio.trellis.ax25.internal.Ax25Settings;
import radio.trellis.testkit.Answerer;
import radio.trellis.testkit.RadioChannel;
import radio.trellis.testkit.SimulatedNode;
import radio.trellis.testkit.Simulation;
import radio.trellis.testkit.Terminal;

/** Stations in a row, each hop on a channel of its own: N0USR calls N0BBS through the digipeaters between them. */
final class Chain {
    final Simulation world;
    final List<RadioChannel> hops = new ArrayList<>();
    final List<SimulatedNode> nodes = new ArrayList<>();
    final Answerer bbs;

    private final DigipeaterSettings settings;
    private final Map<SimulatedNode, Running<Ax25Network>> networks = new HashMap<>();
    private final Map<SimulatedNode, Running<Digipeater>> digipeaters = new HashMap<>();

    Chain(long seed, boolean smart, int... bitrates) {
        world = new Simulation(seed);
        settings = smart ? DigipeaterSettings.defaults().withSmart("east") : DigipeaterSettings.defaults();
        nodes.add(world.node("N0USR"));
        for (int bitrate : bitrates) {
            RadioChannel hop = world.channel(bitrate);
            hops.add(hop);
            SimulatedNode west = last();
            nodes.add(world.node(hops.size() == bitrates.length ? "N0BBS" : "N" + hops.size() + "DIG"));
            west.port("east", west.call() + "-2", hop.newRadio());
            last().port("west", last().call() + "-1", hop.newRadio());
        }
        nodes.forEach(node -> restartAx25(node, Ax25Settings.defaults(), Duration.ZERO));
        between().forEach(node -> restartDigipeater(node, Duration.ZERO));
        bbs = last().listen("call:N0BBS");
    }

    static Bytes random(long seed, int length) {
        byte[] data = new byte[length];
        new SplittableRandom(seed).nextBytes(data);
        return Bytes.copyOf(data);
    }

    SimulatedNode digi() {
        return nodes.get(1);
    }

    Terminal call() {
        String via = between().stream().map(node -> node.call() + "-2").collect(Collectors.joining(","));
        return nodes.get(0).dial("ax25:east/N0BBS?via=" + via);
    }

    void restartAx25(SimulatedNode node, Ax25Settings newSettings, Duration gap) {
        pause(networks.get(node), gap);
        networks.put(node, node.start("ax25", scope -> new Ax25Network(scope, newSettings)));
    }

    void restartDigipeater(SimulatedNode node, Duration gap) {
        pause(digipeaters.get(node), gap);
        digipeaters.put(node, node.start("digipeater", scope -> new Digipeater(scope, settings)));
    }

    Table connections() {
        return Objects.requireNonNull(digipeaters.get(digi())).call(Digipeater::connections);
    }

    private void pause(@Nullable Running<?> running, Duration gap) {
        if (running != null) {
            running.close();
            world.runFor(gap);
        }
    }

    private SimulatedNode last() {
        return nodes.get(nodes.size() - 1);
    }

    private List<SimulatedNode> between() {
        return nodes.subList(1, nodes.size() - 1);
    }
}
