package radio.trellis.fuzz;

import static org.junit.jupiter.api.Assertions.assertNotNull;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.MalformedException;

/**
 * Reads an input as steps, so that one input can hold a whole conversation. Steps are parted by {@code <|>}; each is a
 * letter that says what to do, then its bytes. Two letters mean the same in every target: {@code w} waits, and
 * {@code u} upgrades every service, which takes whatever state the input has made through a handover.
 */
final class Script {
    static final String SEPARATOR = "<|>";

    private static final int MAX_STEPS = 200;
    private static final Duration MAX_WAITING = Duration.ofMinutes(40);

    interface Step {
        /** May refuse its bytes with a {@link MalformedException}. */
        void take(Bytes bytes) throws Exception;
    }

    private final Bench bench;
    private final Map<Integer, Step> byLetter = new HashMap<>();
    private final List<Step> steps = new ArrayList<>();
    private final List<Runnable> afterEach = new ArrayList<>();

    Script(Bench bench) {
        this.bench = bench;
        on('w', this::pause);
        on('u', bytes -> bench.upgrade());
    }

    /** A step's byte, or 0 if the step is too short to have it. */
    static int at(Bytes bytes, int index) {
        return index < bytes.length() ? bytes.at(index) : 0;
    }

    static Bytes after(Bytes bytes, int count) {
        return bytes.slice(Math.min(count, bytes.length()));
    }

    static Bytes first(Bytes bytes, int count) {
        return bytes.slice(0, Math.min(count, bytes.length()));
    }

    Script on(char letter, Step step) {
        if (byLetter.put((int) letter, step) != null) {
            throw new IllegalStateException("two steps are called " + letter);
        }
        steps.add(step);
        return this;
    }

    Script afterEach(Runnable check) {
        afterEach.add(check);
        return this;
    }

    void play(Bytes input) throws Exception {
        String text = input.toLatin1();
        int start = 0;
        for (int count = 0; start < text.length() && count < MAX_STEPS; count++) {
            int separator = text.indexOf(SEPARATOR, start + 1);
            int end = separator < 0 ? text.length() : separator;
            int letter = input.at(start);
            try {
                byLetter.getOrDefault(letter, steps.get(letter % steps.size())).take(input.slice(start + 1, end));
            } catch (MalformedException refusal) {
                assertNotNull(refusal.getMessage(), "a refusal names its cause");
            }
            bench.proceed();
            afterEach.forEach(Runnable::run);
            start = end + SEPARATOR.length();
        }
    }

    /** From nothing to eleven minutes, with short waits the likeliest. */
    private void pause(Bytes bytes) {
        if (bench.world().now() < MAX_WAITING.toNanos()) {
            bench.world().runFor(Duration.ofMillis(10L * at(bytes, 0) * at(bytes, 0)));
        }
    }
}
