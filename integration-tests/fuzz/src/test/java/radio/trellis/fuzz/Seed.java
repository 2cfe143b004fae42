package radio.trellis.fuzz;

import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import java.util.function.Supplier;
import java.util.stream.Stream;
import radio.trellis.api.common.Bytes;

/** Writes an input for {@link Script}. */
final class Seed {
    private final StringJoiner steps = new StringJoiner(Script.SEPARATOR);

    static Seed of(char letter, Bytes bytes) {
        return new Seed().then(letter, bytes);
    }

    static Seed of(char letter, String text) {
        return new Seed().then(letter, text);
    }

    /** Cuts a recording into seeds of a few steps, each after the same opening. */
    static List<Seed> runs(Supplier<Seed> opening, char letter, List<Bytes> recording, int length) {
        List<Seed> seeds = new ArrayList<>();
        for (int from = 0; from < recording.size(); from += length) {
            seeds.add(opening.get().each(letter, recording.subList(from, Math.min(recording.size(), from + length))));
        }
        return seeds;
    }

    Seed then(char letter, Bytes bytes) {
        return then(letter, bytes.toLatin1());
    }

    Seed then(char letter, String text) {
        steps.add(letter + text);
        return this;
    }

    Seed then(char letter) {
        return then(letter, "");
    }

    Seed hex(char letter, String... digits) {
        return each(letter, Stream.of(digits).map(Bytes::hex).toList());
    }

    Seed each(char letter, List<Bytes> recording) {
        recording.forEach(bytes -> then(letter, bytes));
        return this;
    }

    Seed pause(int seconds) {
        return then('w', Bytes.of((int) Math.min(255, Math.ceil(Math.sqrt(seconds * 100.0)))));
    }

    Seed upgrade() {
        return then('u');
    }

    Bytes bytes() {
        return Bytes.latin1(steps.toString());
    }
}
