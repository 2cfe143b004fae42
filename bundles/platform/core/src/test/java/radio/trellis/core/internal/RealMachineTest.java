package radio.trellis.core.internal;

import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import radio.trellis.api.admin.ServiceStatus;
import radio.trellis.api.common.Endpoint;
import radio.trellis.api.connection.Address;
import radio.trellis.api.connection.CloseReason;
import radio.trellis.api.connection.Connection;
import radio.trellis.api.connection.ConnectionHandler;
import radio.trellis.api.connection.Message;
import radio.trellis.api.connection.Splice;
import radio.trellis.api.service.Node;
import radio.trellis.api.service.Running;
import radio.trellis.api.service.Scope;
import radio.trellis.api.service.Service;
import radio.trellis.core.internal.host.Machine;
import radio.trellis.core.internal.loop.EventLoop;

/** The kernel on real threads, sockets and programs. Its rules are tested on virtual time, in the test kit. */
@Timeout(60)
class RealMachineTest {
    private static final InetAddress LOOPBACK = InetAddress.getLoopbackAddress();

    private EventLoop loop;
    private Kernel kernel;
    private Node node;

    private static final class Recorder implements ConnectionHandler {
        final StringBuffer text = new StringBuffer();
        final CompletableFuture<CloseReason> closed = new CompletableFuture<>();

        @Override
        public void received(Message message) {
            text.append(message.bytes().toLatin1());
        }

        @Override
        public void closed(CloseReason reason) {
            closed.complete(reason);
        }
    }

    private record Bare(Scope scope) implements Service {}

    @BeforeEach
    void start() throws IOException {
        loop = new EventLoop();
        kernel = new Kernel(loop, scope -> new Machine(loop, scope));
        node = kernel.nodeFor("test");
    }

    @AfterEach
    void stop() {
        kernel.close();
        loop.close();
    }

    @Test
    void anInterruptedCommandStillWaitsForItsServiceToStop() {
        Thread command = Thread.currentThread();
        CompletableFuture<Boolean> undisturbed = new CompletableFuture<>();
        Running<Service> running = node.startForCommand("term", scope -> new Service() {
            @Override
            public void stop() {
                while (command.getState() != Thread.State.TIMED_WAITING
                        && !Thread.currentThread().isInterrupted()) {
                    Thread.onSpinWait();
                }
                undisturbed.complete(!Thread.currentThread().isInterrupted());
            }
        });
        command.interrupt();
        running.finish();
        assertTrue(Thread.interrupted());
        assertTrue(undisturbed.getNow(false));
    }

    @Test
    void anEchoLosesNoByteWhileItsServiceIsReplacedAgainAndAgain() throws Exception {
        int port = FreePort.find();
        byte[] data = new byte[4_000_000];
        new Random(1).nextBytes(data);
        Running<Bare> echo = startEcho(port);
        try (Socket client = new Socket(LOOPBACK, port)) {
            CompletableFuture<Void> writer = CompletableFuture.runAsync(() -> write(client, data));
            ByteArrayOutputStream echoed = new ByteArrayOutputStream();
            while (echoed.size() < data.length) {
                echoed.write(client.getInputStream().readNBytes(40_000));
                echo.close();
                echo = startEcho(port);
            }
            writer.join();
            assertArrayEquals(data, echoed.toByteArray());
        }
    }

    @Test
    void aPortInUseIsReportedAndTakenOnceItIsFree() throws IOException {
        int port;
        try (ServerSocket squatter = new ServerSocket(0, 1, LOOPBACK)) {
            port = squatter.getLocalPort();
            startEcho(port);
            assertEquals(
                    Optional.of("cannot listen on 127.0.0.1:" + port + ": address already in use"),
                    status("echo").trouble());
        }
        await().until(() -> status("echo").trouble().isEmpty());
        try (Socket client = new Socket(LOOPBACK, port)) {
            client.getOutputStream().write(7);
            assertEquals(7, client.getInputStream().read());
        }
    }

    @Test
    void aRefusalAHangUpAndAMissingDeviceEachSayWhy() throws IOException {
        assertEquals(
                CloseReason.refused("connection refused"),
                dial("tcp:127.0.0.1:" + FreePort.find()).closed.join());
        assertEquals(
                CloseReason.unreachable("device not found"),
                dial("serial:/nonexistent/tty").closed.join());
        try (ServerSocket server = new ServerSocket(0, 1, LOOPBACK)) {
            Recorder recorder = dial("tcp:127.0.0.1:" + server.getLocalPort());
            try (Socket accepted = server.accept()) {
                accepted.getOutputStream().write('x');
            }
            assertEquals("closed by the other end", recorder.closed.join().detail());
            assertEquals("x", recorder.text.toString());
        }
    }

    @Test
    void aUdpSocketStaysBoundForTheSuccessor() throws IOException {
        Endpoint endpoint = new Endpoint("127.0.0.1", FreePort.find());
        List<String> received = new CopyOnWriteArrayList<>();
        Function<Scope, Bare> factory = scope -> {
            scope.bindUdp(endpoint, (datagram, from) -> received.add(datagram.toLatin1()));
            return new Bare(scope);
        };
        node.startEngine("udp", factory).close();
        try (DatagramSocket sender = new DatagramSocket(0, LOOPBACK)) {
            sender.send(new DatagramPacket(new byte[] {'x'}, 1, endpoint.resolve()));
        }

        node.startEngine("udp", factory);

        await().until(() -> received.equals(List.of("x")));
    }

    @Test
    void aProgramGetsItsEnvironmentAndInputAndItsStatusIsReported() {
        Recorder recorder = new Recorder();
        node.startApplication("program", Bare::new)
                .run(bare -> bare.scope()
                        .switchboard()
                        .spawn(
                                List.of("sh", "-c", "read line; echo \"$WHO $line\"; exit 3"),
                                Map.of("WHO", "Q2USR"),
                                recorder)
                        .send("hello\n"));

        assertEquals(CloseReason.failed("sh ended with status 3"), recorder.closed.join());
        assertEquals("Q2USR hello\n", recorder.text.toString());
    }

    @Test
    void aProgramsOutputIsWholeThoughItsInputIsRefused() {
        Recorder recorder = new Recorder();
        Connection program = node.startApplication("program", Bare::new).call(bare -> {
            Connection spawned = bare.scope()
                    .switchboard()
                    .spawn(List.of("sh", "-c", "exec <&-; head -c 40000 /dev/zero"), Map.of(), recorder);
            spawned.pause();
            return spawned;
        });
        await().until(() -> kernel.connections().get(0).bytesReceived() > 0);

        program.send("one");
        program.send("two");
        await().until(() -> program.outstanding() == 0);
        program.resume();

        assertEquals(CloseReason.NORMAL, recorder.closed.join());
        assertEquals(40_000, recorder.text.length());
    }

    @Test
    void theLastReplyReachesAClientThatKeepsTyping() throws IOException {
        int port = FreePort.find();
        node.startApplication("farewell", scope -> {
            scope.switchboard().listen(Address.parse("tcp:127.0.0.1:" + port), connection -> message -> {
                connection.send("x".repeat(30_000));
                connection.close();
            });
            return new Bare(scope);
        });
        try (Socket client = new Socket()) {
            client.setReceiveBufferSize(4096);
            client.connect(new InetSocketAddress(LOOPBACK, port));
            client.getOutputStream().write('B');
            assertEquals('x', client.getInputStream().read());
            await().until(() -> kernel.connections().isEmpty());

            client.getOutputStream().write('\r');

            assertEquals(29_999, client.getInputStream().readAllBytes().length);
        }
    }

    @Test
    void aHangingApplicationIsNamedAndStallsNobodyElse() throws InterruptedException {
        CountDownLatch release = hang(node.startApplication("stuck", Bare::new));

        assertEquals(
                "engine",
                node.startEngine("engine", Bare::new).call(bare -> bare.scope().name()));
        IntStream.rangeClosed(0, 10).forEach(second -> kernel.checkForHangs());

        assertEquals(Optional.of("hung for over 10s"), status("stuck").fault());
        release.countDown();
    }

    @Test
    void anEngineThatBlocksTheLoopIsNamedAndInterrupted() throws InterruptedException {
        Running<Bare> other = node.startEngine("other", Bare::new);
        hang(node.startEngine("stuck", Bare::new));

        IntStream.rangeClosed(0, 5).forEach(second -> kernel.checkForHangs());

        assertEquals("other", other.call(bare -> bare.scope().name()));
        assertEquals(
                Optional.of("blocked the event loop for over 2s"),
                status("stuck").fault());
    }

    private static CountDownLatch hang(Running<Bare> service) throws InterruptedException {
        CountDownLatch entered = new CountDownLatch(1);
        CountDownLatch release = new CountDownLatch(1);
        service.run(bare -> {
            entered.countDown();
            try {
                release.await();
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
            }
        });
        entered.await();
        return release;
    }

    private Running<Bare> startEcho(int port) {
        return node.startApplication("echo", scope -> {
            scope.switchboard().listen(Address.parse("tcp:127.0.0.1:" + port), connection -> {
                Splice echo = new Splice(connection, connection, reason -> {});
                echo.install();
                return echo;
            });
            return new Bare(scope);
        });
    }

    private Recorder dial(String address) {
        Recorder recorder = new Recorder();
        node.startEngine(address, Bare::new)
                .run(bare -> bare.scope().switchboard().dial(Address.parse(address), recorder));
        return recorder;
    }

    private ServiceStatus status(String name) {
        return kernel.services().stream()
                .filter(service -> service.name().equals(name))
                .findFirst()
                .orElseThrow();
    }

    private static void write(Socket socket, byte[] data) {
        try {
            socket.getOutputStream().write(data);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
