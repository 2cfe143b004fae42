package radio.trellis.dstar.internal.wire;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import radio.trellis.api.common.Bytes;

/** The slow data of one transmission: after each sync frame, ten blocks of a type and five bytes, two frames each. */
public final class SlowData {
    public static final int TEXT_LENGTH = 20;

    private static final Bytes SILENCE = Bytes.hex("9e8d3288261a3f61e8");
    private static final Bytes SYNC = Bytes.hex("552d16");
    private static final Bytes SCRAMBLER = Bytes.hex("704f93");
    private static final Bytes FILLER = Bytes.hex("6666666666");
    private static final int SERIAL = 0x30;
    private static final int TEXT = 0x40;
    private static final int BLOCK = 5;

    private @Nullable Voice previous;

    /** The radio's serial data that this frame completes, if any. */
    public Bytes serialIn(Voice voice) {
        Voice first = previous;
        previous = voice;
        if (first == null || voice.last() || first.number() % 2 == 0 || voice.number() != first.number() + 1) {
            return Bytes.EMPTY;
        }
        Bytes block = scramble(first.data().slice(SILENCE.length()))
                .concat(scramble(voice.data().slice(SILENCE.length())));
        int length = block.at(0) - SERIAL;
        return length > 0 && length <= BLOCK ? block.slice(1, 1 + length) : Bytes.EMPTY;
    }

    /** A whole transmission of silence that carries serial data. */
    public static List<Voice> ofSerial(Bytes data) {
        List<Bytes> blocks = new ArrayList<>();
        for (int at = 0; at < data.length(); at += BLOCK) {
            Bytes part = data.slice(at, Math.min(data.length(), at + BLOCK));
            blocks.add(Bytes.of(SERIAL + part.length()).concat(part).concat(FILLER.slice(part.length())));
        }
        return frames(blocks);
    }

    /** A whole transmission of silence that shows a message, repeated to last about a second. */
    public static List<Voice> ofText(String text) {
        Bytes padded = Bytes.latin1(Calls.pad(text, TEXT_LENGTH));
        return frames(IntStream.range(0, 24)
                .map(block -> block % 4)
                .mapToObj(part -> Bytes.of(TEXT + part).concat(padded.slice(part * BLOCK, (part + 1) * BLOCK)))
                .toList());
    }

    private static List<Voice> frames(List<Bytes> blocks) {
        List<Voice> frames = new ArrayList<>();
        for (Bytes block : blocks) {
            if (frames.size() % Voice.CYCLE == 0) {
                frames.add(new Voice(0, false, SILENCE.concat(SYNC)));
            }
            for (Bytes half : List.of(block.slice(0, 3), block.slice(3))) {
                frames.add(new Voice(frames.size() % Voice.CYCLE, false, SILENCE.concat(scramble(half))));
            }
        }
        frames.add(Voice.end(frames.size()));
        return frames;
    }

    private static Bytes scramble(Bytes three) {
        return Bytes.of(three.at(0) ^ SCRAMBLER.at(0), three.at(1) ^ SCRAMBLER.at(1), three.at(2) ^ SCRAMBLER.at(2));
    }
}
