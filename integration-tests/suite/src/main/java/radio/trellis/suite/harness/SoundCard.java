package radio.trellis.suite.harness;

import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;

/** Two named pipes of 16-bit mono samples. The pipe that a modem writes to holds it back as a card's buffer would. */
final class SoundCard implements Equipment {
    static final String INPUT = "rx";
    static final String OUTPUT = "tx";

    // Opened for both reading and writing, since opening a pipe for only one blocks.
    private final RandomAccessFile input;
    private final RandomAccessFile output;
    private final InputStream inputGauge;
    private final InputStream outputGauge;

    SoundCard(TestBed bed, Path folder) {
        Program mkfifo = bed.debian(folder, "mkfifo", INPUT, OUTPUT);
        if (mkfifo.awaitExit() != 0) {
            throw new IllegalStateException(mkfifo.output());
        }
        input = Unchecked.get(() -> new RandomAccessFile(folder.resolve(INPUT).toFile(), "rw"));
        output = Unchecked.get(() -> new RandomAccessFile(folder.resolve(OUTPUT).toFile(), "rw"));
        inputGauge = Unchecked.get(() -> new FileInputStream(input.getFD()));
        outputGauge = Unchecked.get(() -> new FileInputStream(output.getFD()));
    }

    /** Up to so many of the samples that the modem has sent: none if it is not transmitting. */
    short[] transmitted(int most) throws IOException {
        short[] samples = new short[Math.min(most, outputGauge.available() / Short.BYTES)];
        byte[] bytes = new byte[samples.length * Short.BYTES];
        output.readFully(bytes);
        ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).asShortBuffer().get(samples);
        return samples;
    }

    /** Gives the modem so many samples: these, then silence. */
    void receive(short[] samples, int length) throws IOException {
        byte[] bytes = new byte[length * Short.BYTES];
        ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).asShortBuffer().put(samples);
        input.write(bytes);
    }

    /** How many samples the modem has yet to read. */
    int backlog() throws IOException {
        return inputGauge.available() / Short.BYTES;
    }

    @Override
    public void close() {
        Unchecked.run(input::close);
        Unchecked.run(output::close);
    }
}
