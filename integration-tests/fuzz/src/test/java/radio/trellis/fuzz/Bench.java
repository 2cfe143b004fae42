package radio.trellis.fuzz;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.connection.Address;
import radio.trellis.api.service.Running;
import radio.trellis.api.service.Scope;
import radio.trellis.api.service.Service;
import radio.trellis.ax25.internal.Ax25Network;
import radio.trellis.ax25.internal.Ax25Settings;
import radio.trellis.mail.internal.PostOffice;
import radio.trellis.mail.internal.Settings;
import radio.trellis.runtime.Workspace;
import radio.trellis.testkit.RadioChannel;
import radio.trellis.testkit.SimulatedNode;
import radio.trellis.testkit.Simulation;

/** The simulated node N0NOD, made afresh for each input. It has no real socket. */
final class Bench implements AutoCloseable {
    private static final Duration STEP = Duration.ofMillis(300);

    private final Simulation world = new Simulation(1);
    private final Lazy<SimulatedNode> node = new Lazy<>(() -> world.node("N0NOD"));
    private final List<Runnable> upgrades = new ArrayList<>();
    private final Deque<Closeable> cleanUps = new ArrayDeque<>();
    private final Lazy<Path> folder = new Lazy<>(this::newFolder);
    private final Lazy<PostOffice> mail = new Lazy<>(this::newMail);

    Simulation world() {
        return world;
    }

    SimulatedNode node() {
        return node.get();
    }

    Path folder() {
        return folder.get();
    }

    /** The real store, in memory, at N0NOD-8. */
    PostOffice mail() {
        return mail.get();
    }

    /** Starts a service that {@link #upgrade} replaces, and returns the way to whichever is running. */
    <S extends Service> Supplier<Running<S>> start(String name, Function<Scope, S> factory) {
        return keep(() -> node().startApplication(name, factory), Running::close);
    }

    <T> Supplier<T> keep(Supplier<T> start, Consumer<T> stop) {
        AtomicReference<T> current = new AtomicReference<>(start.get());
        upgrades.add(() -> {
            stop.accept(current.get());
            current.set(start.get());
        });
        world.settle();
        return current::get;
    }

    RadioChannel port(String name, int bitrate) {
        RadioChannel channel = world.channel(bitrate);
        node().port(name, channel);
        return channel;
    }

    void startAx25() {
        start("ax25", scope -> new Ax25Network(scope, Ax25Settings.defaults()));
    }

    /** Another node, which has only AX.25, on a port called vhf. */
    SimulatedNode station(String call, RadioChannel channel) {
        SimulatedNode station = world.node(call);
        station.port("vhf", channel);
        station.start("ax25", scope -> new Ax25Network(scope, Ax25Settings.defaults()));
        return station;
    }

    /** Sends back all that callers send, and tells of each message. */
    void echoAt(String address, Runnable onMessage) {
        node().scope().switchboard().listen(Address.parse(address), caller -> message -> {
            onMessage.run();
            if (caller.isWritable()) {
                caller.send(message);
            }
        });
    }

    <T extends Closeable> T closing(T resource) {
        cleanUps.addFirst(resource);
        return resource;
    }

    void upgrade() {
        upgrades.forEach(Runnable::run);
    }

    void proceed() {
        world.runFor(STEP);
    }

    @Override
    public void close() throws IOException {
        for (Closeable cleanUp : cleanUps) {
            cleanUp.close();
        }
    }

    private Path newFolder() throws IOException {
        Path made = Files.createTempDirectory("trellis-fuzz");
        cleanUps.addLast(() -> Workspace.delete(made));
        return made;
    }

    private PostOffice newMail() {
        Settings settings = Settings.defaults(Callsign.parse("N0NOD-8"));
        Running<PostOffice> office = node().startApplication("mail", scope -> new PostOffice(scope, settings));
        cleanUps.addFirst(office::finish);
        return office.call(started -> started);
    }
}
