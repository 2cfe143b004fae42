package radio.trellis.rose.internal;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.connection.Address;
import radio.trellis.api.connection.Splice;
import radio.trellis.api.service.Running;
import radio.trellis.ax25.internal.Ax25Network;
import radio.trellis.ax25.internal.Ax25Settings;
import radio.trellis.ax25.internal.LinkSettings;
import radio.trellis.rose.internal.engine.RoseSwitch;
import radio.trellis.testkit.Configs;
import radio.trellis.testkit.RadioChannel;
import radio.trellis.testkit.SimulatedNode;
import radio.trellis.testkit.Simulation;

/** A simulated node that runs AX.25 and a switch. Its callsign for trunks has the SSID 3, and that for users 4. */
final class Site {
    final SimulatedNode node;
    final String address;
    final List<Neighbour> neighbours = new ArrayList<>();
    private final Simulation world;
    private final Map<String, Object> keys = new HashMap<>();
    private Running<RoseSwitch> rose;

    Site(Simulation world, String call, String address) {
        this(world, call, address, Map.of());
    }

    Site(Simulation world, String call, String address, Map<String, ?> ax25) {
        this.world = world;
        this.node = world.node(call);
        this.address = address;
        keys.putAll(Map.of("address", address, "call", call + "-3", "userCall", call + "-4"));
        node.start("ax25", scope -> new Ax25Network(scope, Ax25Settings.of(LinkSettings.DEFAULTS.with(ax25))));
    }

    static Bytes noise(int length, long seed) {
        byte[] bytes = new byte[length];
        new Random(seed).nextBytes(bytes);
        return Bytes.copyOf(bytes);
    }

    /** Joins two switches by a channel of their own, each with one route to the other. */
    static RadioChannel join(Site one, String there, Site other, String back, int bitrate) {
        RadioChannel channel = one.world.channel(bitrate);
        one.neighbour(channel, other.call(), there);
        other.neighbour(channel, one.call(), back);
        return channel;
    }

    /** A station with nothing but AX.25. */
    static SimulatedNode station(Simulation world, String call, RadioChannel channel, boolean v22) {
        SimulatedNode station = new Site(world, call, "", Map.of("v22", v22)).node;
        station.port("vhf", channel);
        return station;
    }

    String call() {
        return node.call() + "-3";
    }

    Site neighbour(RadioChannel channel, String call, String... routes) {
        String port = "trunk" + neighbours.size();
        node.port(port, channel);
        neighbours.add(Neighbour.of(port, call, routes));
        return this;
    }

    Site users(RadioChannel channel) {
        node.port("user", channel);
        return with("userPorts", new String[] {"user"});
    }

    Site with(String key, Object value) {
        keys.put(key, value);
        return this;
    }

    /** Starts the switch, or hands it over to a successor with the keys as they now are. */
    Site start() {
        stop();
        RoseSettings settings = RoseSettings.of(node.call(), Configs.of(RoseConfig.class, keys), neighbours);
        rose = node.start("rose", scope -> new RoseSwitch(scope, settings));
        return this;
    }

    void stop() {
        if (rose != null) {
            rose.close();
        }
    }

    <T> T ask(Function<RoseSwitch, T> question) {
        return rose.call(question);
    }

    void resetCalls() {
        ask(running -> running.connectedCalls().stream().map(running::reset).toList());
    }

    String calls() {
        return ask(RoseSwitch::calls).toString();
    }

    String causes() {
        return ask(RoseSwitch::causes).toString();
    }

    long counter(String name) {
        return node.counter("rose", name);
    }

    void echoAt(String listened) {
        node.scope().switchboard().listen(Address.parse(listened), caller -> new Splice(caller, caller, reason -> {}));
    }
}
