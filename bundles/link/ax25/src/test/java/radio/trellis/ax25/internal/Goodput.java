package radio.trellis.ax25.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.time.Duration;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import radio.trellis.api.common.Bytes;
import radio.trellis.testkit.RadioChannel;
import radio.trellis.testkit.Terminal;

/** Measures transfers of random data, as a percentage of the channel's bit rate. */
final class Goodput {
    /** The benchmark's settings: a whole window fits in one transmission. */
    static final Map<String, Object> LONG_BURSTS = Map.of("maxTransmit", 120_000);

    private Goodput() {}

    /** From the first byte handed over, once connected, to the last received. */
    static double of(Pair pair, int length, Consumer<RadioChannel> impairment) {
        impairment.accept(pair.channel);
        return of(pair, pair.call(), length);
    }

    static double of(Pair pair, Terminal caller, int length) {
        Terminal called = pair.answerer.accept();
        Bytes data = Pair.random(length, length);
        long start = pair.world.now();
        caller.send(data);
        pair.world.runUntil(
                Duration.ofDays(1),
                () -> called.receivedLength() >= length || caller.closeReason().isPresent());
        assertEquals(Optional.empty(), caller.closeReason());
        assertEquals(data, called.received());
        return percent(length, pair.world.now() - start, pair.channel);
    }

    static double percent(long bytes, long nanos, RadioChannel channel) {
        return 100 * bytes * 8e9 / nanos / channel.properties().bitrate();
    }

    static double median(int seeds, IntToDoubleFunction run) {
        return IntStream.rangeClosed(1, seeds).mapToDouble(run).sorted().toArray()[seeds / 2];
    }

    static void atMost(double limit, double figure, String what) {
        System.out.printf(Locale.ROOT, "%s: %.1f%n", what, figure);
        assertTrue(figure <= limit, what + ": " + figure + " is over " + limit);
    }

    /** Checks a figure, and prints it for the manual. */
    static void atLeast(double target, double figure, String what) {
        System.out.printf(Locale.ROOT, "%s: %.1f%n", what, figure);
        assertTrue(figure >= target, what + ": " + figure + " is short of " + target);
    }
}
