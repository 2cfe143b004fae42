package radio.trellis.transfer.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import radio.trellis.transfer.internal.rtp.Disk;
import radio.trellis.transfer.internal.rtp.Rtp;

class StoredFormatsTest {
    private static final Path SAMPLES = Path.of("src/test/resources/formats");
    private static final String NOTE = "0123456789".repeat(500);

    private final Network net;
    private final Path queue;

    StoredFormatsTest(@TempDir Path folder) throws IOException {
        net = new Network(1, folder);
        queue = Files.createDirectories(net.west.home.resolve("data/transfer/queue"));
    }

    @Test
    void queuedAndEndedTransfersAreRead() throws IOException {
        for (String name : List.of("1.job", "2.job")) {
            Files.copy(SAMPLES.resolve(name), queue.resolve(name));
        }
        net.west.restart();
        assertEquals(
                List.of(
                        List.of("1", "get", "caf\u00e9.txt", Network.EAST.toString(), "failed: there is no such file"),
                        List.of("2", "send", "map.bin", Network.EAST.toString(), "not begun, waiting")),
                net.west.service.call(TransferService::queue).rows());
        assertTrue(net.finish().endsWith("failed: there is no /srv/trellis-sample/map.bin"), net.west::queue);
    }

    @Test
    void aNewerTransferIsReportedAndLeftAlone() throws IOException {
        String newer = Files.readString(SAMPLES.resolve("2.job")).replace("version=1", "version=2");
        Path file = Files.writeString(queue.resolve("1.job"), newer);
        net.west.restart();
        assertTrue(net.west.node.supervisor().services().toString().contains("not a transfer of version 1"));
        net.send(net.west.create("a", 1), "a");
        assertEquals(2, net.finish().lines().count());
        assertEquals(newer, Files.readString(file));
    }

    @Test
    void anUnfinishedObjectIsResumedAndANewerOneIsLeftAlone() throws IOException {
        Path sample = Disk.list(SAMPLES).stream()
                .filter(file -> Disk.name(file).endsWith(".v1"))
                .findFirst()
                .orElseThrow();
        Path arriving = Files.createDirectories(net.east.home.resolve("data/transfer/arriving"));
        Files.copy(sample, arriving.resolve(Disk.name(sample)));
        for (int i = 0; i < 70; i++) {
            Files.writeString(arriving.resolve(i + ".v2"), "newer");
        }
        net.send(Files.writeString(queue.resolveSibling("note.txt"), NOTE), "note.txt");
        net.finish();
        assertEquals(NOTE, Files.readString(net.east.file("note.txt")));
        assertEquals(NOTE.length() - 4 * Rtp.BLOCK, net.east.counter("bytes received"));
        assertEquals(70, Disk.list(arriving).size());
    }
}
