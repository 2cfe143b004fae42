package radio.trellis.fuzz;

import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.MalformedException;
import radio.trellis.b2f.internal.lzhuf.Decoder;
import radio.trellis.b2f.internal.lzhuf.Lzhuf;

/** LZHUF: any bytes as compressed data, whole and in pieces, and any bytes there and back. */
final class LzhufTarget extends Target {
    private static final int LIMIT = 200_000;
    private static final int CRC = 2;

    LzhufTarget() {
        super("expanded");
    }

    @Override
    void prepare(Bench bench, Script script) {
        script.on('c', compressed -> Lzhuf.expand(compressed, true, LIMIT))
                .on('e', this::expand)
                .on('p', LzhufTarget::thereAndBack)
                .on('r', text -> thereAndBack(Bytes.latin1(text.toLatin1().repeat(Script.at(text, 0) % 16))));
    }

    @Override
    List<Seed> seeds() throws IOException {
        List<Seed> seeds = new ArrayList<>();
        for (Path file : Vectors.files("bundles/services/b2f", ".b2")) {
            seeds.add(Seed.of('c', Vectors.read(file)));
            seeds.add(Seed.of('e', Vectors.read(file).slice(CRC)));
        }
        for (Path file : Vectors.files("bundles/services/b2f", ".plain")) {
            seeds.add(Seed.of('p', Script.first(Vectors.read(file), maxLength() - 1)));
        }
        return seeds;
    }

    private void expand(Bytes compressed) throws MalformedException {
        Bytes plain = Lzhuf.expand(compressed, false, LIMIT);
        assertTrue(plain.length() <= LIMIT);
        reach("expanded", !plain.isEmpty());
        RoundTrip.same(plain, compressed, LzhufTarget::expandInPieces);
    }

    private static Bytes expandInPieces(Bytes compressed) throws MalformedException {
        List<Bytes> pieces = new ArrayList<>();
        Decoder decoder = new Decoder(false, LIMIT, pieces::add);
        int size = 1 + compressed.length() % 7;
        for (int from = 0; from < compressed.length(); from += size) {
            decoder.write(Script.first(compressed.slice(from), size));
        }
        decoder.finish();
        return Bytes.join(pieces);
    }

    private static void thereAndBack(Bytes plain) {
        RoundTrip.same(plain, Lzhuf.compress(plain), compressed -> Lzhuf.expand(compressed, true, plain.length()));
    }
}
