package radio.trellis.b2f.internal.lzhuf;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.MalformedException;
import radio.trellis.b2f.internal.Vectors;

class LzhufTest {
    private static final int LIMIT = 1 << 20;

    @Test
    void patsVectorsDecodeAndOursAreNoLarger() throws Exception {
        List<String> names = Vectors.names("lzhuf", ".plain");
        assertEquals(11, names.size());
        for (String name : names) {
            Bytes plain = Vectors.bytes(name);
            Bytes pats = Vectors.bytes(name.replace(".plain", ".b2"));
            Bytes ours = Lzhuf.compress(plain);
            assertEquals(plain, Lzhuf.expand(pats, true, LIMIT), name);
            assertEquals(plain, Lzhuf.expand(ours, true, LIMIT), name);
            assertTrue(ours.length() <= pats.length(), name + ": " + ours.length() + " against " + pats.length());
        }
    }

    @Property(seed = "1", tries = 100)
    void anyDataSurvivesInAnyPieces(
            @ForAll long seed,
            @ForAll @IntRange(max = 9000) int length,
            @ForAll @IntRange(min = 1, max = 256) int alphabet,
            @ForAll @IntRange(min = 1, max = 300) int piece)
            throws MalformedException {
        Bytes plain = Bytes.of(new Random(seed).ints(length, 32, 32 + alphabet).toArray());
        Encoder encoder = new Encoder(seed % 2 == 0);
        for (int from = 0; from < length; from += piece) {
            encoder.write(plain.slice(from, Math.min(length, from + piece)));
        }
        Bytes compressed = encoder.finish();
        List<Bytes> parts = new ArrayList<>();
        Decoder decoder = new Decoder(true, length, parts::add);
        for (int from = 0; from < compressed.length(); from += piece) {
            decoder.write(compressed.slice(from, Math.min(compressed.length(), from + piece)));
        }
        decoder.finish();
        assertEquals(plain, Bytes.join(parts));
    }

    @Test
    void everyChangedBitAndEveryCutIsNoticed() throws IOException {
        Bytes good = Vectors.bytes("lzhuf/short-text.b2");
        for (int bit = 0; bit < good.length() * 8; bit++) {
            byte[] bad = good.toArray();
            bad[bit / 8] ^= (byte) (1 << (bit % 8));
            assertThrows(MalformedException.class, () -> Lzhuf.expand(Bytes.copyOf(bad), true, LIMIT));
        }
        for (int length = Lzhuf.CRC_LENGTH; length < good.length(); length++) {
            Bytes cut = good.slice(Lzhuf.CRC_LENGTH, length);
            assertThrows(MalformedException.class, () -> Lzhuf.expand(cut, false, LIMIT));
        }
    }

    @Test
    void tooMuchIsRefusedBeforeAnyIsExpanded() {
        List<Bytes> parts = new ArrayList<>();
        Bytes compressed = Lzhuf.compress(Bytes.latin1("x".repeat(10_000)));
        assertThrows(MalformedException.class, () -> new Decoder(true, 9999, parts::add).write(compressed));
        assertEquals(List.of(), parts);
    }

    @Property(seed = "2", tries = 200)
    void noiseGivesTheStatedLengthOrARefusal(@ForAll byte[] noise) {
        try {
            assertEquals(
                    100,
                    Lzhuf.expand(Bytes.of(100, 0, 0, 0).concat(Bytes.copyOf(noise)), false, LIMIT)
                            .length());
        } catch (MalformedException e) {
            assertEquals("the compressed message is cut short", e.getMessage());
        }
    }
}
