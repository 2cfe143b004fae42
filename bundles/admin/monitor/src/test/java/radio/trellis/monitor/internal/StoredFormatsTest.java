package radio.trellis.monitor.internal;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import radio.trellis.api.common.Bytes;

class StoredFormatsTest {
    private static final Instant TIME = Instant.parse("2026-01-01T12:00:00.000250Z");

    @TempDir
    Path folder;

    @Test
    void aCaptureIsStillWrittenAsTheSampleWas() throws IOException {
        Path fresh = folder.resolve("fresh.pcapng");
        addBoth(fresh);
        assertArrayEquals(sample(), Files.readAllBytes(fresh));
    }

    @Test
    void theSampleIsKeptWholeAndContinuedOnItsOwnPorts() throws IOException {
        Path file = Files.write(folder.resolve("air.pcapng"), sample());

        addBoth(file);

        assertEquals(
                Bytes.join(List.of(
                        Bytes.copyOf(sample()),
                        Bytes.drain(
                                Pcapng.packet(0, TIME, false, Frames.ui("heard").encode())),
                        Bytes.drain(
                                Pcapng.packet(1, TIME, true, Frames.ui("sent").encode())))),
                Bytes.copyOf(Files.readAllBytes(file)));
    }

    @Test
    void aNewerVersionIsRefusedAndLeftAsItIs() throws IOException {
        byte[] newer = sample();
        newer[12] = 2;
        Path file = Files.write(folder.resolve("air.pcapng"), newer);

        assertEquals(
                "it is in a newer version of pcapng than 1.0",
                assertThrows(IOException.class, () -> addBoth(file)).getMessage());
        assertArrayEquals(newer, Files.readAllBytes(file));
    }

    private static void addBoth(Path path) throws IOException {
        try (CaptureFile capture = CaptureFile.open(path, CaptureFile.REAL_DISK)) {
            capture.add("vhf", TIME, false, Frames.ui("heard").encode(), Capture.MIB);
            capture.add("uhf", TIME, true, Frames.ui("sent").encode(), Capture.MIB);
        }
    }

    private static byte[] sample() throws IOException {
        try (InputStream in = StoredFormatsTest.class.getResourceAsStream("/formats/capture-1.0.pcapng")) {
            return in.readAllBytes();
        }
    }
}
