package radio.trellis.ax25.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import radio.trellis.testkit.Terminal;

/** The build runs this module's tests in the node's own 64 MiB heap, which here holds both ends of every link. */
class ManyLinksTest {
    private static final int LINKS = 5000;

    @Test
    void fiveThousandLinksWorkAtOnceAndSurviveAnUpgrade() {
        Pair pair = new Pair(1, 0);
        List<Terminal> callers = IntStream.range(0, LINKS)
                .mapToObj(i -> pair.a.dial("ax25:N0BBB?from=Q" + i))
                .toList();
        List<Terminal> called =
                IntStream.range(0, LINKS).mapToObj(i -> pair.answerer.accept()).toList();
        callers.forEach(
                caller -> caller.send(caller.connection().local().callsign().orElseThrow() + "\r"));
        pair.world.settle();
        pair.upgrade(pair.b, Map.of());
        called.forEach(end -> end.send(end.expect("\r")));

        callers.forEach(caller ->
                assertEquals(caller.connection().local().callsign().orElseThrow() + "\r", caller.expect("\r")));
        assertEquals(LINKS, pair.b.counter("ax25", "links"));
        assertEquals(0, pair.a.counter("ax25", "time-outs") + pair.b.counter("ax25", "time-outs"));
    }
}
