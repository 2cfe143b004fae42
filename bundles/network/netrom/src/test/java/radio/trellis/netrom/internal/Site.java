package radio.trellis.netrom.internal;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.port.PacketLength;
import radio.trellis.api.service.Running;
import radio.trellis.ax25.internal.Ax25Network;
import radio.trellis.ax25.internal.Ax25Settings;
import radio.trellis.netrom.internal.routing.RoutingTable;
import radio.trellis.testkit.Configs;
import radio.trellis.testkit.RadioChannel;
import radio.trellis.testkit.SimulatedNode;
import radio.trellis.testkit.Simulation;

/** A simulated node that runs AX.25 and NET/ROM on every port that it is given. */
final class Site implements RouteStore {
    final SimulatedNode node;
    private final String alias;
    private final Running<Ax25Network> ax25;
    private final Map<String, Object> keys = new HashMap<>();
    private final List<String> ports = new ArrayList<>();
    Running<NetromNetwork> netrom;
    RouteStore store = this;
    String savedRoutes = "";
    int paclen = PacketLength.USUAL;

    Site(Simulation world, String alias, String call) {
        this.node = world.node(call);
        this.alias = alias;
        this.ax25 = node.start("ax25", scope -> new Ax25Network(scope, Ax25Settings.defaults()));
    }

    Site withoutAx25() {
        ax25.finish();
        return this;
    }

    static String[] list(String... items) {
        return items;
    }

    static Bytes noise(int length, long seed) {
        byte[] bytes = new byte[length];
        new Random(seed).nextBytes(bytes);
        return Bytes.copyOf(bytes);
    }

    Site on(RadioChannel channel, int quality) {
        String name = "p" + (ports.size() + 1);
        node.port(name, channel);
        ports.add(name + ":" + quality);
        return this;
    }

    Site with(String key, Object value) {
        keys.put(key, value);
        return this;
    }

    /** Starts NET/ROM, or hands it over to a successor with the keys as they now are. */
    Site start() {
        if (netrom != null) {
            netrom.close();
        }
        keys.put("ports", ports.toArray(String[]::new));
        NetromSettings settings = NetromSettings.of(node.call(), alias, Configs.of(NetromConfig.class, keys));
        netrom = node.start("netrom", scope -> new NetromNetwork(scope, settings, store, port -> paclen));
        return this;
    }

    RoutingTable table() {
        return netrom.call(NetromNetwork::table);
    }

    Reports reports() {
        return netrom.call(Reports::new);
    }

    /** The callsign of the neighbour that packets for a node go to, or "none". */
    String nextHop(String name) {
        return table().find(name)
                .flatMap(found -> found.choose(null))
                .map(route -> route.neighbour().id().call().toString())
                .orElse("none");
    }

    long counter(String name) {
        return node.counter("netrom", name);
    }

    @Override
    public String load() {
        return savedRoutes;
    }

    @Override
    public void save(String routes) {
        savedRoutes = routes;
    }
}
