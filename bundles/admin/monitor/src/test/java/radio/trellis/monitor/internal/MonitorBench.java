package radio.trellis.monitor.internal;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import radio.trellis.api.monitor.ModulusGuess;
import radio.trellis.api.port.Port;
import radio.trellis.api.service.Running;
import radio.trellis.testkit.RadioChannel;
import radio.trellis.testkit.ScriptedStation;
import radio.trellis.testkit.SimulatedNode;
import radio.trellis.testkit.Simulation;

/** A node with a port and its monitor. */
abstract class MonitorBench {
    static final Filter ALL = Filter.parse(Set.of(), "", "", "", "");

    final Simulation world = new Simulation(1);
    final SimulatedNode node = world.node("N0NOD");
    final RadioChannel channel = world.channel(0);
    final Port port = node.port("vhf", channel);
    final ScriptedStation station = channel.station();
    Running<Monitor> monitor = start();

    Running<Monitor> start() {
        return node.start("monitor", scope -> new Monitor(scope, new ModulusGuess()));
    }

    Watcher watch(Filter filter) {
        return monitor.call(service -> service.watch(filter));
    }

    static List<Sighting> drain(Watcher watcher) throws InterruptedException {
        List<Sighting> all = new ArrayList<>();
        for (var next = watcher.next(Duration.ZERO); next.isPresent(); next = watcher.next(Duration.ZERO)) {
            all.add(next.get());
        }
        return all;
    }
}
