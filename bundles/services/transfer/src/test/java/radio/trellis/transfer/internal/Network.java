package radio.trellis.transfer.internal;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import radio.trellis.api.connection.Address;
import radio.trellis.api.mail.Mail;
import radio.trellis.api.service.Home;
import radio.trellis.api.service.Running;
import radio.trellis.ax25.internal.Ax25Network;
import radio.trellis.ax25.internal.Ax25Settings;
import radio.trellis.cosi.ber.Ber;
import radio.trellis.rose.internal.Neighbour;
import radio.trellis.rose.internal.RoseSettings;
import radio.trellis.rose.internal.engine.RoseSwitch;
import radio.trellis.testkit.Configs;
import radio.trellis.testkit.RadioChannel;
import radio.trellis.testkit.SimulatedNode;
import radio.trellis.testkit.Simulation;

/** Three ROSE switches in a row on 9600 bit/s channels, with a transfer service at each end. */
final class Network {
    static final Address EAST = Address.parse("rose:3100609010/N0BBB-9");

    final Simulation world;
    final End west;
    final End east;
    final Running<RoseSwitch> middle;
    final RadioChannel westTrunk;
    final RadioChannel eastTrunk;

    static final class End {
        final SimulatedNode node;
        final Path home;
        final Map<String, Object> keys = new HashMap<>();
        Optional<Mail> mail = Optional.empty();
        Running<TransferService> service;

        End(SimulatedNode node, Path home) {
            this.node = node;
            this.home = home;
            keys.putAll(Map.of("call", node.call() + "-9", "write", new String[] {"N0AAA"}));
            service = start();
        }

        Running<TransferService> start() {
            Settings settings = Settings.of(Configs.of(TransferConfig.class, keys), new Home(home));
            return node.startApplication("transfer", scope -> new TransferService(scope, settings, mail));
        }

        void upgrade() {
            service.close();
            service = start();
        }

        /** Loses all that is not on disk. */
        void restart() {
            service.finish();
            service = start();
        }

        long counter(String name) {
            return node.counter("transfer", name);
        }

        String queue() {
            return service.call(TransferService::queue).toString();
        }

        Path file(String name) {
            return home.resolve("files").resolve(name);
        }

        Path create(String name, int size) throws IOException {
            byte[] bytes = new byte[size];
            new Random(size).nextBytes(bytes);
            Files.createDirectories(home.resolve("files"));
            return Files.write(file(name), bytes);
        }
    }

    Network(long seed, Path folder) {
        world = new Simulation(seed);
        westTrunk = world.channel(9600);
        eastTrunk = world.channel(9600);
        SimulatedNode a = station(world, "N0AAA", "w", westTrunk);
        SimulatedNode m = station(world, "N0MID", "w", westTrunk);
        SimulatedNode b = station(world, "N0BBB", "e", eastTrunk);
        m.port("e", eastTrunk);
        rose(a, "3100201001", Neighbour.of("w", "N0MID-3", "3"));
        middle =
                rose(m, "3100555000", Neighbour.of("w", "N0AAA-3", "3100201"), Neighbour.of("e", "N0BBB-3", "3100609"));
        rose(b, "3100609010", Neighbour.of("e", "N0MID-3", "3"));
        west = new End(a, folder.resolve("west"));
        east = new End(b, folder.resolve("east"));
    }

    static SimulatedNode station(Simulation world, String call, String port, RadioChannel channel) {
        SimulatedNode node = world.node(call);
        node.port(port, channel);
        node.start("ax25", scope -> new Ax25Network(scope, Ax25Settings.defaults()));
        return node;
    }

    void send(Path file, String name) {
        west.service.call(service -> service.send(EAST, file, name));
    }

    /** Has the western end invoke one operation, and returns "ok" or the reason why not. */
    String ask(Address address, int operation, Ber argument) {
        List<String> answer = new ArrayList<>();
        west.service.run(
                service -> service.peer(address).request(operation, argument, result -> answer.add("ok"), answer::add));
        world.runUntil(() -> !answer.isEmpty());
        return answer.get(0);
    }

    /** Runs until the western queue has nothing left to do, and returns it. */
    String finish() {
        for (int i = 0; i < 2000 && west.queue().matches("(?s).*(bytes|not begun), .*"); i++) {
            world.runFor(Duration.ofSeconds(10));
        }
        return west.queue();
    }

    void awaitReceived(long bytes) {
        world.runUntil(() -> east.counter("bytes received") >= bytes);
    }

    /** Resets or clears the call at the middle switch. */
    void disturb(boolean clear) {
        world.runUntil(() -> !middle.call(RoseSwitch::connectedCalls).isEmpty());
        middle.call(rose -> clear
                ? rose.clear(rose.connectedCalls().get(0))
                : rose.reset(rose.connectedCalls().get(0)));
    }

    private static Running<RoseSwitch> rose(SimulatedNode node, String address, Neighbour... neighbours) {
        return node.start(
                "rose", scope -> new RoseSwitch(scope, RoseSettings.defaults(address, node.call() + "-3", neighbours)));
    }
}
