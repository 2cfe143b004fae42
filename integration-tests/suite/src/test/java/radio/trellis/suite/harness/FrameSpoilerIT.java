package radio.trellis.suite.harness;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.ShortBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** The goodput figures depend on the loss being what it is said to be. Dire Wolf makes the audio and counts it. */
class FrameSpoilerIT {
    private static final int FRAMES = 200;
    private static final int WAV_HEADER = 44;
    private static final int SAMPLES_PER_BIT = 5;

    @RegisterExtension
    final TestBed bed = new TestBed();

    @Test
    void exactlyTheChosenFramesAreLost() throws IOException {
        Path folder = bed.folder("audio");
        Files.write(
                folder.resolve("frames.txt"),
                IntStream.range(0, FRAMES)
                        .mapToObj(i -> "N0SRC>TEST:" + i + "x".repeat(i % 40))
                        .toList());
        assertEquals(
                0,
                bed.debian(folder, "gen_packets", "-B", "9600", "-r", "48000", "-o", "air.wav", "frames.txt")
                        .awaitExit());
        byte[] wav = Files.readAllBytes(folder.resolve("air.wav"));
        ShortBuffer audio = ByteBuffer.wrap(wav)
                .position(WAV_HEADER)
                .order(ByteOrder.LITTLE_ENDIAN)
                .asShortBuffer();
        short[] samples = new short[audio.remaining()];
        audio.get(0, samples);

        AtomicInteger seen = new AtomicInteger();
        new FrameSpoiler(SAMPLES_PER_BIT, () -> seen.getAndIncrement() % 5 == 0).accept(samples);

        audio.put(0, samples);
        Files.write(folder.resolve("air.wav"), wav);
        String count = bed.debian(folder, "atest", "-B", "9600", "air.wav")
                .awaitOutput(Pattern.compile("\\d+(?= packets decoded)"));
        assertEquals(FRAMES, seen.get());
        assertEquals(FRAMES * 4 / 5, Integer.parseInt(count));
    }
}
