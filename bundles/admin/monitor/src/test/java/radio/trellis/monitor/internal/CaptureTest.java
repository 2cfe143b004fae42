package radio.trellis.monitor.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import radio.trellis.api.port.Port;
import radio.trellis.api.service.Running;
import radio.trellis.testkit.SimulatedNode;
import radio.trellis.testkit.Simulation;

class CaptureTest {
    private final Simulation world = new Simulation(1);
    private final SimulatedNode node = world.node("N0NOD");
    private final Port vhf = node.port("vhf", world.channel(0));
    private final Port uhf = node.port("uhf", world.channel(0));
    private Path file;

    @BeforeEach
    void name(@TempDir Path folder) {
        file = folder.resolve("air.pcapng");
    }

    @Test
    void anUpdateLosesNoFrame() throws IOException {
        Running<Capture> capture = node.start("capture", Capture::resume);
        capture.call(service -> service.begin(settings(Capture.MIB)));
        send(uhf, "a");
        capture.close();
        send(vhf, "b");
        capture = node.start("capture", Capture::resume);
        send(uhf, "c");
        capture.call(Capture::end);
        send(uhf, "d");

        assertEquals(List.of("0a", "1b", "0c"), read(file));
    }

    @Test
    void aFullFileIsRenamedAndOnlyOneIsKept() throws IOException {
        node.start("capture", scope -> Capture.of(scope, settings(250)));
        "abcde".chars().forEach(letter -> send(vhf, Character.toString(letter)));

        assertEquals(List.of("0c", "0d"), read(file.resolveSibling("air.1.pcapng")));
        assertEquals(List.of("0e"), read(file));
    }

    @Test
    void aFullDiskIsReportedAndLeavesTheFileWhole() throws IOException {
        AtomicBoolean full = new AtomicBoolean();
        CaptureFile.Disk disk = (channel, bytes, position) -> {
            CaptureFile.REAL_DISK.write(channel, full.get() ? bytes.limit(10) : bytes, position);
            if (full.get()) {
                throw new IOException("No space left on device");
            }
        };
        node.start("capture", scope -> new Capture(scope, disk)).call(service -> service.begin(settings(Capture.MIB)));
        send(vhf, "a");
        full.set(true);
        send(vhf, "b");
        assertEquals(Optional.of("cannot capture to " + file + ": No space left on device"), trouble());
        assertEquals(List.of("0a"), read(file));

        full.set(false);
        send(vhf, "c");
        assertEquals(Optional.empty(), trouble());
        assertEquals(List.of("0a", "0c"), read(file));
        assertEquals(1, node.counter("capture", "frames lost"));
    }

    @Property(seed = "9", tries = 30)
    void aFileCutAnywhereIsContinued(@ForAll @IntRange(max = 220) int length) throws IOException {
        Path cut = Files.createTempFile("trellis-", ".pcapng");
        try {
            add(cut, "a");
            add(cut, "b");
            Files.write(cut, Arrays.copyOf(Files.readAllBytes(cut), Math.min(length, (int) Files.size(cut))));
            add(cut, "c");
            assertTrue(String.join("", read(cut)).matches("(0a(0b)?)?0c"));
        } finally {
            Files.delete(cut);
        }
    }

    @Test
    void anotherFileIsNeverOverwritten() throws IOException {
        Files.writeString(file, "precious");
        Running<Capture> capture = node.start("capture", Capture::resume);

        assertThrows(
                IllegalArgumentException.class, () -> capture.call(service -> service.begin(settings(Capture.MIB))));
        assertEquals("precious", Files.readString(file));
    }

    @Test
    void aDeletedFileIsStartedAgain() throws IOException {
        node.start("capture", scope -> Capture.of(scope, settings(Capture.MIB)));
        send(vhf, "a");
        Files.delete(file);
        send(vhf, "b");

        assertEquals(List.of("0b"), read(file));
    }

    private static void add(Path path, String letter) throws IOException {
        try (CaptureFile capture = CaptureFile.open(path, CaptureFile.REAL_DISK)) {
            capture.add("vhf", Instant.EPOCH, false, Frames.ui(letter).encode(), Capture.MIB);
        }
    }

    private Capture.Settings settings(long limit) {
        return new Capture.Settings(file, limit, Set.of());
    }

    private void send(Port port, String letter) {
        port.transmit(Frames.ui(letter));
        world.runFor(Duration.ofSeconds(1));
    }

    private Optional<String> trouble() {
        return node.supervisor().services().stream()
                .flatMap(service -> service.trouble().stream())
                .findFirst();
    }

    /** Each packet's interface number and last letter. The suite has tshark read the rest. */
    private static List<String> read(Path path) throws IOException {
        ByteBuffer bytes = ByteBuffer.wrap(Files.readAllBytes(path)).order(ByteOrder.LITTLE_ENDIAN);
        List<String> packets = new ArrayList<>();
        for (int at = 0; at < bytes.limit(); at += bytes.getInt(at + 4)) {
            assertEquals(bytes.getInt(at + 4), bytes.getInt(at + bytes.getInt(at + 4) - 4));
            if (bytes.getInt(at) == Pcapng.PACKET) {
                packets.add(bytes.getInt(at + 8) + Character.toString(bytes.get(at + 27 + bytes.getInt(at + 20))));
            }
        }
        return packets;
    }
}
