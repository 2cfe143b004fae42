package radio.trellis.core.internal.host;

import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.sun.management.UnixOperatingSystemMXBean;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Semaphore;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.RegisterExtension;
import radio.trellis.api.connection.CloseReason;

/** Devices, sockets and programs that fail or go away. */
@Timeout(120)
class DevicesTest {
    @RegisterExtension
    final RealNode node = new RealNode();

    private final Semaphore never = new Semaphore(0);

    /** Reads until it is unplugged. */
    private static class Cable implements BlockingStream.Device {
        final Semaphore unplugged = new Semaphore(0);

        @Override
        public int read(byte[] buffer) {
            unplugged.acquireUninterruptibly();
            return -1;
        }

        @Override
        public void write(byte[] bytes) {
            unplugged.release();
        }

        @Override
        public CloseReason endOfInput() {
            return CloseReason.failed("the device has gone away");
        }

        @Override
        public void close() {
            unplugged.release();
        }
    }

    @AfterEach
    void letGo() {
        never.release(2);
    }

    @Test
    void aPluginAndTheNodeStopThoughAVanishedDeviceHangsInItsWriteAndItsClose() {
        node.plugIn(() -> new Cable() {
            @Override
            public void write(byte[] bytes) {
                super.write(bytes);
                never.acquireUninterruptibly();
            }

            @Override
            public void close() {
                never.acquireUninterruptibly();
            }
        });
        RealNode.Call call = node.dial("device:tnc");
        call.connection.send("frame");
        assertEquals("the device has gone away", call.closed.join().detail());
        await().until(() -> never.getQueueLength() == 2);

        node.user.finish();
        assertEquals(List.of(), node.kernel.connections());
        node.kernel.close();

        assertEquals(2, never.getQueueLength());
    }

    @Test
    void aLineThatTakesNoDataIsGivenUpAndSaysWhy() {
        node.plugIn(() -> new Cable() {
            @Override
            public void write(byte[] bytes) {
                never.acquireUninterruptibly();
            }

            @Override
            public Optional<Duration> writePatience(int length) {
                return Optional.of(Duration.ofMillis(1));
            }
        });
        RealNode.Call call = node.dial("device:tnc");

        call.connection.send("frame");

        assertEquals(
                CloseReason.timedOut("the device takes no data; with flow = rts-cts, check that the cable carries CTS"),
                call.closed.join());
    }

    @Test
    void twoHundredFailuresOfEachKindLeaveNoThreadOrDescriptor() throws IOException {
        node.plugIn(Cable::new);
        try (ServerSocket rude = new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
                Socket deaf = new Socket()) {
            deaf.bind(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0));
            failInEveryWay(rude, deaf, true);
            long descriptors = descriptors();

            for (int i = 0; i < 200; i++) {
                failInEveryWay(rude, deaf, i % 10 == 0);
            }

            await().atMost(Duration.ofMinutes(1))
                    .until(() -> descriptors() <= descriptors
                            && node.kernel.connections().isEmpty()
                            && Thread.getAllStackTraces().keySet().stream()
                                    .noneMatch(thread -> thread.getName().matches("trellis-(read|close|errors) .*")));
        }
    }

    @Test
    void anErrorNumberMeansWhatItDoesOnItsSystem() {
        assertEquals("the device is in use by another program", SerialDevice.whyNotOpen(5, "Windows 11"));
        assertTrue(SerialDevice.whyNotOpen(5, "Linux").startsWith("input/output error"));
        assertTrue(SerialDevice.whyNotOpen(13, "Linux").contains("dialout"));
        assertEquals("device not found", SerialDevice.whyNotOpen(19, "Linux"));
    }

    private void failInEveryWay(ServerSocket rude, Socket deaf, boolean programsToo) throws IOException {
        assertEquals(CloseReason.Kind.REFUSED, endOf(node.dial("tcp:127.0.0.1:" + deaf.getLocalPort())));
        assertEquals(CloseReason.Kind.UNREACHABLE, endOf(node.dial("serial:/nonexistent/tty")));
        RealNode.Call dropped = node.dial("tcp:127.0.0.1:" + rude.getLocalPort());
        rude.accept().close();
        assertEquals(CloseReason.Kind.NORMAL, endOf(dropped));
        RealNode.Call unplugged = node.dial("device:tnc");
        unplugged.connection.send("frame");
        assertEquals(CloseReason.Kind.FAILED, endOf(unplugged));
        if (programsToo) {
            assertEquals(CloseReason.Kind.UNREACHABLE, endOf(node.spawn("/nonexistent/program")));
            assertEquals(CloseReason.Kind.FAILED, endOf(node.spawn("false")));
        }
    }

    private static CloseReason.Kind endOf(RealNode.Call call) {
        return call.closed.join().kind();
    }

    private static long descriptors() {
        return ((UnixOperatingSystemMXBean) ManagementFactory.getOperatingSystemMXBean()).getOpenFileDescriptorCount();
    }
}
