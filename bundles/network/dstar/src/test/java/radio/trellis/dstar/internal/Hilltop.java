package radio.trellis.dstar.internal;

import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import radio.trellis.api.text.Table;
import radio.trellis.dstar.internal.osgi.GatewayComponent;
import radio.trellis.dstar.internal.wire.Calls;
import radio.trellis.dstar.internal.wire.Header;
import radio.trellis.testkit.Configs;
import radio.trellis.testkit.SimulatedNode;
import radio.trellis.testkit.Simulation;

/** A node with a gateway and its repeaters on modules B and C. Its UDP ports count up from a base. */
final class Hilltop {
    final SimulatedNode node;
    final Script b;
    final Script c;
    final int dextraPort;
    final int voicePort;

    private final Simulation world;
    private final String call;
    private final Map<String, Object> section = new HashMap<>();
    private @Nullable GatewayComponent component;

    Hilltop(Simulation world, String call, int base) {
        this.world = world;
        this.call = call;
        this.node = world.node(call);
        this.b = new Script(world, base + 1, base);
        this.c = new Script(world, base + 2, base);
        this.dextraPort = base + 3;
        this.voicePort = base + 4;
        section.putAll(Map.of(
                "call",
                call,
                "listen",
                "" + base,
                "repeaters",
                list("B@" + (base + 1), "C@" + (base + 2)),
                "dextraListen",
                "" + dextraPort,
                "voiceListen",
                "" + voicePort));
    }

    static String[] list(String... items) {
        return items;
    }

    /** Starts the gateway, or hands over to a new one, with these keys changed. */
    Hilltop start(Map<String, Object> changes) {
        section.putAll(changes);
        if (component != null) {
            component.stop();
        }
        component = new GatewayComponent(node, Configs.of(GatewayComponent.Config.class, Map.copyOf(section)));
        world.settle();
        return this;
    }

    Header header(char module, String myCall, String urCall) {
        return Header.of(
                Calls.field(call, 'G'), Calls.field(call, module), Calls.pad(urCall, 8), Calls.pad(myCall, 8), "ID51");
    }

    /** A station talks for 30 frames on module B. */
    void talk(String myCall, String urCall) {
        b.talk(header('B', myCall, urCall), 30, frame -> {});
        world.runFor(Duration.ofMillis(1500));
    }

    long counter(String name) {
        return node.counter("dstar-gateway", name);
    }

    List<List<String>> heard() {
        return Objects.requireNonNull(component).running().call(gateway -> {
            Table table = new Table("", "", "", "", "");
            gateway.heard().list(table);
            return table.rows();
        });
    }

    String links() {
        return Objects.requireNonNull(component).running().call(gateway -> {
            Table table = new Table("", "", "", "", "", "");
            gateway.links(table);
            return table.toString();
        });
    }
}
