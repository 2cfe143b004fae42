package radio.trellis.dstar.internal;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import radio.trellis.api.service.Home;
import radio.trellis.api.text.Table;
import radio.trellis.dstar.internal.control.Ticket;
import radio.trellis.dstar.internal.osgi.ReflectorComponent;
import radio.trellis.dstar.internal.reflector.Member;
import radio.trellis.testkit.Configs;
import radio.trellis.testkit.SimulatedNode;
import radio.trellis.testkit.Simulation;

/** A node with an open reflector. */
final class Hub {
    final SimulatedNode node;

    private final Simulation world;
    private final int port;
    private final String call;
    final Home home;
    private final Map<String, Object> section = new HashMap<>();
    private final Map<String, String> members = new TreeMap<>();
    private final List<String> peers = new ArrayList<>();
    private ReflectorComponent component;

    Hub(Simulation world, String call, int port, String mode) throws IOException {
        this.world = world;
        this.port = port;
        this.call = call;
        this.node = world.node(call);
        this.home = new Home(Files.createTempDirectory(Files.createDirectories(Path.of("target")), "hub"));
        section.putAll(Map.of("call", call, "listen", "" + port, "mode", mode));
        this.component =
                new ReflectorComponent(node, home, Configs.of(ReflectorComponent.Config.class, Map.copyOf(section)));
    }

    Ticket ticketFor(String member, String modules) {
        Ticket ticket = new Ticket(component.fingerprint(), Ticket.random());
        members.put(
                member,
                Member.of(member, modules, Ticket.digest(ticket.secret())).item());
        change("members", members.values().toArray(String[]::new));
        return ticket;
    }

    Hilltop enrol(Hilltop hill) {
        return join(hill, ticketFor(hill.node.call().toString(), "BC"));
    }

    Hilltop join(Hilltop hill, Ticket ticket) {
        hill.start(Map.of("reflector", "" + port, "ticket", ticket.text()));
        world.runFor(Duration.ofSeconds(3));
        return hill;
    }

    void federateWith(Hub other) {
        peers.add(other.ticketFor(call, "reflector").text() + "@" + other.port);
        change("peers", peers.toArray(String[]::new));
        world.runFor(Duration.ofSeconds(3));
    }

    void revoke(String member) {
        members.remove(member);
        change("members", members.values().toArray(String[]::new));
    }

    void change(String key, Object value) {
        section.put(key, value);
        component.change(Configs.of(ReflectorComponent.Config.class, Map.copyOf(section)));
        world.settle();
    }

    void update() {
        component.stop();
        restart();
    }

    void fail() {
        component.running().finish();
        world.runFor(Duration.ofSeconds(1));
    }

    void restart() {
        component =
                new ReflectorComponent(node, home, Configs.of(ReflectorComponent.Config.class, Map.copyOf(section)));
        world.settle();
    }

    long counter(String name) {
        return node.counter("dstar-reflector", name);
    }

    String fingerprint() {
        return component.fingerprint();
    }

    String directory() {
        return component.running().call(reflector -> {
            Table table = new Table("", "", "", "");
            reflector.directory(table);
            return table.toString();
        });
    }

    /** A member that the test speaks for, line by line, with its voice at a port. */
    Visitor visit(String member, String modules, int voicePort) {
        return new Visitor(world, port, ticketFor(member, modules), member, modules, voicePort);
    }
}
