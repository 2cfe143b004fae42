package radio.trellis.monitor.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import radio.trellis.api.frame.Frame;
import radio.trellis.api.monitor.ModulusGuess;
import radio.trellis.api.monitor.MonitoredFrame;
import radio.trellis.testkit.Limit;
import radio.trellis.testkit.Logs;

class MonitorLimitsTest extends MonitorBench {
    @Test
    @Limit({"monitor: Frames waiting for one monitor"})
    void aWatcherThatStopsReadingIsShedAndTheOtherMissesNothing() throws InterruptedException {
        Watcher stalled = watch(ALL);
        Watcher reading = watch(ALL);
        List<String> log = new ArrayList<>();
        int seen = 0;
        for (int i = 0; i < 300; i++) {
            station.send(Frames.ui("x".repeat(2000)));
            log.addAll(Logs.during(world::settle));
            seen += drain(reading).size();
        }

        assertEquals(300, seen);
        assertEquals(1, log.size(), log.toString());
        assertTrue(log.get(0).endsWith("a monitor that had stopped reading, with 512 KiB waiting"), log.get(0));
        assertEquals(1, node.counter("monitor", "watchers shed"));
        assertTrue(assertThrows(IllegalStateException.class, () -> drain(stalled))
                .getMessage()
                .contains("not being read"));
    }

    @Test
    @Limit("monitor: Monitors at once")
    void oneMonitorTooManyIsRefusedAndAllTheOthersCanFallBehind() {
        IntStream.range(0, Monitor.MAX_WATCHERS).forEach(i -> watch(ALL));
        assertEquals(
                "the node is at its limit of 16 monitors",
                assertThrows(IllegalStateException.class, () -> watch(ALL)).getMessage());

        while (node.counter("monitor", "watchers") > 0) {
            station.send(Frames.command("01"));
            world.settle();
        }

        assertEquals(16, node.counter("monitor", "watchers shed"));
    }

    @Test
    @Limit("monitor: Links whose modulus is remembered")
    void theLinkUsedLongestAgoIsForgotten() {
        ModulusGuess guess = new ModulusGuess();
        IntStream.rangeClosed(0, ModulusGuess.MAX_LINKS).forEach(i -> guess.observe("port" + i, Frames.command("7f")));
        Frame ambiguous = Frames.response("00 f0 f0 41");

        assertEquals(MonitoredFrame.of(ambiguous, false), guess.takeApart("port0", ambiguous));
        assertEquals(MonitoredFrame.of(ambiguous, true), guess.takeApart("port1", ambiguous));
    }

    @Test
    @Limit("monitor: A decoder's lines for one frame")
    void aDecoderThatSaysTooMuchIsCutShort() {
        FrameText text = new FrameText(() -> List.of(frame -> Collections.nCopies(101, "line")));

        List<String> lines = text.describe(MonitoredFrame.of(Frames.ui("hi"), false));

        assertEquals(List.of("    line", "    and 1 lines more"), lines.subList(100, lines.size()));
    }
}
