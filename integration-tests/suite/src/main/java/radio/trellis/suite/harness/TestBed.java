package radio.trellis.suite.harness;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.extension.AfterAllCallback;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.BeforeAllCallback;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.opentest4j.TestAbortedException;

/**
 * Sets up nodes, peers and clients, shows their logs when a test fails, and always stops them.
 *
 * <pre>
 * &#64;RegisterExtension
 * final TestBed bed = new TestBed();
 * </pre>
 *
 * <p>In a static field it lasts for the whole class, so that several tests can share a node. A benchmark closes it
 * itself.
 */
public final class TestBed implements BeforeAllCallback, AfterEachCallback, AfterAllCallback, AutoCloseable {
    private static final Set<TestBed> IN_USE = ConcurrentHashMap.newKeySet();

    static {
        Runtime.getRuntime().addShutdownHook(new Thread(() -> IN_USE.forEach(TestBed::close)));
    }

    private final Deque<Equipment> equipment = new ArrayDeque<>();
    private boolean lastsForClass;

    /** Closes something with the rest, the last added first. */
    public synchronized <T extends Equipment> T add(T item) {
        IN_USE.add(this);
        equipment.push(item);
        return item;
    }

    /** A new, empty folder. Its path is short, as that of a Unix socket must be. */
    public Path folder(String name) {
        Path folder = Unchecked.get(() -> Files.createTempDirectory("trellis-" + name + "-"));
        add(() -> Unchecked.run(() -> {
            try (Stream<Path> files = Files.walk(folder)) {
                for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
                    Files.deleteIfExists(file);
                }
            }
        }));
        return folder;
    }

    /** Starts the assembled node with the text of its {@code trellis.conf}, and waits until it is ready. */
    public NodeProcess node(String configuration) {
        return stoppedNode(configuration).start();
    }

    /** A node with a home and a configuration, for a test that puts more in the home before starting it. */
    public NodeProcess stoppedNode(String configuration) {
        return stoppedNode(folder("home"), configuration);
    }

    public NodeProcess stoppedNode(Path home, String configuration) {
        return add(new NodeProcess(this, home, configuration));
    }

    /** Starts {@code trellis} with any arguments. */
    public Program trellis(String... arguments) {
        return start("trellis", Product.command(arguments));
    }

    public KissHub kissHub() {
        return add(new KissHub());
    }

    /** A client of the AGWPE server on a loopback port, once that listens. */
    public AgwpeClient agwpe(int port) {
        return add(new AgwpeClient(port));
    }

    /** A TCP connection to a loopback port, once that listens. */
    public Dialogue tcp(int port) {
        return add(Dialogue.over(Loopback.connect(port)));
    }

    /** Starts any program. Unless it has been given a working directory, it gets an empty one. */
    public Program start(String name, ProcessBuilder builder) {
        Path folder = folder(name);
        if (builder.directory() == null) {
            builder.directory(folder.toFile());
        }
        return add(new Program(name, builder, folder.resolve(name + ".out")));
    }

    /** Starts a program of a Debian package in a folder: see {@link Peers#debian}. */
    public Program debian(Path folder, String program, String... arguments) {
        ProcessBuilder builder = new ProcessBuilder(Peers.debian(program)).directory(folder.toFile());
        builder.command().addAll(List.of(arguments));
        return start(program, builder);
    }

    /** Plugs in a serial TNC: a pseudo-terminal at {@code device} that leads to a hub. Terminate it to unplug it. */
    public Program serialTnc(Path device, KissHub hub) {
        return serialTnc(device, hub.address());
    }

    /** The same for any TNC on TCP. */
    public Program serialTnc(Path device, String address) {
        return socat("pty,rawer,link=" + device, address);
    }

    Program socat(String from, KissHub hub) {
        return socat(from, hub.address());
    }

    private Program socat(String from, String address) {
        return debian(folder("serial"), "socat", "-d", "-d", from, "tcp:" + address + ",nodelay")
                .awaitOutput("starting data transfer loop");
    }

    /** The logs of all that is on the bed. */
    public synchronized String report() {
        StringBuilder all = new StringBuilder();
        equipment.descendingIterator().forEachRemaining(item -> all.append(item.report()));
        return all.toString();
    }

    @Override
    public void beforeAll(ExtensionContext context) {
        lastsForClass = true;
    }

    @Override
    public void afterEach(ExtensionContext context) {
        reportFailure(context);
        if (!lastsForClass) {
            close();
        }
    }

    @Override
    public void afterAll(ExtensionContext context) {
        reportFailure(context);
        close();
    }

    @Override
    public synchronized void close() {
        Equipment last = equipment.poll();
        if (last == null) {
            IN_USE.remove(this);
            return;
        }
        try {
            last.close();
        } finally {
            close();
        }
    }

    private void reportFailure(ExtensionContext context) {
        if (context.getExecutionException()
                .filter(cause -> !(cause instanceof TestAbortedException))
                .isPresent()) {
            System.err.println("=== " + context.getDisplayName() + " failed\n" + report());
        }
    }
}
