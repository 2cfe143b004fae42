package radio.trellis.ax25.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.Callsign;
import radio.trellis.testkit.Terminal;

/** A TNC sends all that it holds at once, and does not say when a carrier that yields no frame is keeping it waiting. */
class MaxTransmitTest {
    private static final int SEEDS = 12;

    @Test
    void itHoldsOverAllLinksOfAPortWithDataBothWaysWhateverIsLost() {
        int seed = 0;
        for (int bitrate : List.of(1200, 9600)) {
            for (int seconds : List.of(2, 5, 15)) {
                for (double loss : List.of(0.0, 0.1, 0.2, 0.3)) {
                    long longest = 0;
                    for (int run = 0; run < SEEDS; run++) {
                        longest = Math.max(longest, longestTransmission(seed++, bitrate, seconds, loss));
                    }
                    assertTrue(
                            longest <= seconds * 1000L && longest > seconds * 500L,
                            longest + " ms of " + seconds + " s at " + bitrate + " bit/s, loss " + loss);
                }
            }
        }
    }

    @Test
    void aBurstThatNobodyHasAnsweredLeavesAnotherLinkOnlyAPoll() {
        Script script = new Script(1200, Map.of("maxTransmit", 5000));
        Terminal user = script.acceptV20();
        user.send("x".repeat(2000));
        assertTrue(script.next().startsWith("I s0"));
        assertTrue(script.next().startsWith("I s1"));
        Callsign other = Callsign.parse("Q3USR");
        script.station.send(Script.parse(Script.NODE, other, "SABM P", false));
        script.answerer.accept().send("y".repeat(256));

        assertEquals(List.of("UA F", "RR P r0"), List.of(nextFor(other, script), nextFor(other, script)));
        script.station.send(Script.parse(Script.NODE, other, "RR F r0", false));
        assertTrue(nextFor(other, script).startsWith("I s0"));
    }

    private static String nextFor(Callsign station, Script script) {
        return Stream.generate(script.station::next)
                .filter(frame -> frame.destination().equals(station))
                .map(frame -> Script.show(frame, false))
                .findFirst()
                .orElseThrow();
    }

    /** The seed also chooses from one to six links, a TNC with or without persistence, and now and then ACKMODE. */
    private static long longestTransmission(int seed, int bitrate, int seconds, double loss) {
        Pair pair = new Pair(seed, bitrate, Map.of("maxTransmit", seconds * 1000, "retries", 30), radio -> {
            if (seed / 6 % 2 == 0) {
                radio.withPersistence(0.25, Duration.ofMillis(100));
            }
            if (seed % 5 == 0) {
                radio.withAckMode();
            }
        });
        // Nothing but ones is the worst case for bit stuffing.
        Bytes data = Bytes.hex("ff".repeat(bitrate == 1200 ? 3000 : 12_000));
        List<Terminal> ends = new ArrayList<>();
        for (int ssid = 1; ssid <= 1 + seed % 6; ssid++) {
            ends.add(pair.a.dial("ax25:N0BBB?from=N0AAA-" + ssid));
            ends.add(pair.answerer.accept());
        }
        pair.channel.loss(loss);
        ends.forEach(end -> end.send(data));
        pair.world.runUntil(
                Duration.ofDays(1), () -> ends.stream().allMatch(end -> end.receivedLength() == data.length()));
        return Math.max(
                pair.radioA.longestTransmission().toMillis(),
                pair.radioB.longestTransmission().toMillis());
    }
}
