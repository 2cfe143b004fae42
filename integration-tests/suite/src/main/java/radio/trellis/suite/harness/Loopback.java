package radio.trellis.suite.harness;

import java.io.IOException;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.Optional;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;

/** Sockets on 127.0.0.1. */
public final class Loopback {
    /** Below the ports that Linux gives to outgoing connections, and below Dire Wolf's limit of 49151. */
    private static final int FIRST_PORT = 12_000;

    private static final int PORTS = 20_000;
    private static final AtomicInteger NEXT = new AtomicInteger(new Random().nextInt(PORTS));

    private Loopback() {}

    /** A port that is free for both TCP and UDP, and that this JVM has not given out before. */
    public static int freePort() {
        return IntStream.generate(() -> FIRST_PORT + NEXT.getAndIncrement() % PORTS)
                .limit(PORTS)
                .filter(Loopback::isFree)
                .findFirst()
                .orElseThrow(() -> new IllegalStateException("no port is free"));
    }

    /** As a configuration file writes it. */
    public static String address(int port) {
        return "127.0.0.1:" + port;
    }

    public static ServerSocket listen(int port) throws IOException {
        return new ServerSocket(port, 128, InetAddress.getLoopbackAddress());
    }

    /** Connects, as soon as something listens. */
    public static Socket connect(int port) {
        return Wait.until("a listener on port " + port, () -> tryConnect(port), Optional::isPresent)
                .orElseThrow();
    }

    /** Until a child has started it holds a copy of every socket, so no port is tried out meanwhile. */
    static synchronized Process spawn(ProcessBuilder builder) {
        return Unchecked.get(builder::start);
    }

    private static synchronized boolean isFree(int port) {
        try (ServerSocket tcp = listen(port);
                DatagramSocket udp = new DatagramSocket(tcp.getLocalSocketAddress())) {
            return udp.isBound();
        } catch (IOException inUse) {
            return false;
        }
    }

    private static Optional<Socket> tryConnect(int port) {
        try {
            Socket socket = new Socket(InetAddress.getLoopbackAddress(), port);
            socket.setTcpNoDelay(true);
            return Optional.of(socket);
        } catch (IOException refused) {
            return Optional.empty();
        }
    }
}
