package radio.trellis.runtime.demo;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.SocketException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.SecureRandom;
import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import radio.trellis.runtime.EmbeddedNode;
import radio.trellis.runtime.HomeOption;
import radio.trellis.runtime.InitCommand;
import radio.trellis.runtime.LaunchException;
import radio.trellis.runtime.Workspace;
import radio.trellis.shell.wire.ShellClient;

/**
 * Real nodes in this JVM, on simulated channels, in a folder that goes when they do. Each node is the resource
 * {@code NAME.conf}, where {@code @vhf@} and {@code @uhf@} stand for the channels: a protocol joins the demo by adding
 * its section there.
 */
final class DemoNetwork implements Closeable {
    static final String HILL = "hill";
    static final String LAKE = "lake";
    static final String VALE = "vale";

    private static final List<String> NODES = List.of(HILL, LAKE, VALE);
    private static final Pattern UDP_PORT = Pattern.compile("@udp-\\w+@");

    private final Path folder;
    private final String webAddress;
    private final String password = HexFormat.of().toHexDigits(new SecureRandom().nextLong(), 12);
    private final Map<String, SimulatedChannel> channels = new HashMap<>();
    private final Map<String, Integer> udpPorts = new HashMap<>();
    private final Map<String, EmbeddedNode> nodes = new ConcurrentHashMap<>();

    DemoNetwork(Path parent) throws IOException {
        try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            webAddress = "127.0.0.1:" + free.getLocalPort();
        }
        folder = Files.createTempDirectory(parent, "trellis-demo-");
    }

    static String resource(String name) throws IOException {
        try (InputStream in = Objects.requireNonNull(DemoNetwork.class.getResourceAsStream(name))) {
            return new String(in.readAllBytes(), StandardCharsets.UTF_8);
        }
    }

    void start() throws IOException, LaunchException {
        channels.put("vhf", new SimulatedChannel(1200, Duration.ofMillis(200)));
        channels.put("uhf", new SimulatedChannel(9600, Duration.ofMillis(100)));
        Map<SimulatedChannel, Integer> stations = new HashMap<>();
        for (String name : NODES) {
            String configuration = withWebPage(resource(name + ".conf"));
            for (Map.Entry<String, SimulatedChannel> channel : channels.entrySet()) {
                String mark = "@" + channel.getKey() + "@";
                stations.merge(channel.getValue(), configuration.contains(mark) ? 1 : 0, Integer::sum);
                configuration = configuration.replace(mark, channel.getValue().address());
            }
            configuration = withUdpPorts(configuration);
            InitCommand.writePrivate(HomeOption.configuration(Files.createDirectory(home(name))), configuration);
        }
        List<String> failures = new CopyOnWriteArrayList<>();
        allAtOnce(NODES, name -> {
            try {
                nodes.put(name, EmbeddedNode.start(home(name)));
            } catch (LaunchException | IOException e) {
                failures.add("trellis: the demo's node " + name + " cannot start: " + e.getMessage());
            }
        });
        if (!failures.isEmpty()) {
            throw new LaunchException(failures.get(0));
        }
        stations.forEach(SimulatedChannel::openFor);
    }

    /** Fills in the web page's address and its sysop's password, which are new in every run. */
    String withWebPage(String text) {
        return text.replace("@web@", webAddress).replace("@password@", password);
    }

    /** Each {@code @udp-NAME@} is a free port on loopback, the same in every node. */
    private String withUdpPorts(String configuration) {
        return UDP_PORT.matcher(configuration)
                .replaceAll(mark -> "127.0.0.1:" + udpPorts.computeIfAbsent(mark.group(), name -> freeUdpPort()));
    }

    private int freeUdpPort() {
        try (DatagramSocket free = new DatagramSocket(0, InetAddress.getLoopbackAddress())) {
            return udpPorts.containsValue(free.getLocalPort()) ? freeUdpPort() : free.getLocalPort();
        } catch (SocketException e) {
            throw new UncheckedIOException(e);
        }
    }

    Path home(String node) {
        return folder.resolve(node);
    }

    ShellClient shell(String node) {
        return new ShellClient(home(node), Path.of(""));
    }

    void awaitStop(String node) throws InterruptedException {
        Objects.requireNonNull(nodes.get(node)).awaitStop();
    }

    /** The nodes stop first, so that their links can still be closed over the air. */
    @Override
    public void close() throws IOException {
        allAtOnce(nodes.values(), EmbeddedNode::close);
        for (SimulatedChannel channel : channels.values()) {
            channel.close();
        }
        Workspace.delete(folder);
    }

    private static <T> void allAtOnce(Collection<T> items, Consumer<T> action) {
        CompletableFuture.allOf(items.stream()
                        .map(item -> CompletableFuture.runAsync(
                                () -> action.accept(item), task -> new Thread(task, "trellis-demo").start()))
                        .toArray(CompletableFuture<?>[]::new))
                .join();
    }
}
