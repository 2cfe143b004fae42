package radio.trellis.testkit;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.port.Port;

/** Keeps the frames that a node's ports receive, for testing a driver. */
public final class Arrivals {
    private final Simulation world;
    private final Map<String, List<Bytes>> frames = new HashMap<>();

    public Arrivals(Simulation world, SimulatedNode node) {
        this.world = world;
        node.scope()
                .ports()
                .subscribe(packet -> frames.computeIfAbsent(packet.port().name(), name -> new ArrayList<>())
                        .add(packet.bytes()));
    }

    /** Runs all that is due, and returns what a port has received since the last call. */
    public List<Bytes> take(Port port) {
        world.settle();
        return Objects.requireNonNullElse(frames.remove(port.name()), List.of());
    }
}
