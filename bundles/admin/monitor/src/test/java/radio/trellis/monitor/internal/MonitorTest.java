package radio.trellis.monitor.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.port.Port;
import radio.trellis.api.service.Running;
import radio.trellis.api.shell.CommandArguments;
import radio.trellis.testkit.RadioChannel;
import radio.trellis.testkit.ScriptedStation;
import radio.trellis.testkit.SimulatedNode;
import radio.trellis.testkit.Simulation;

class MonitorTest {
    private static final Filter ALL = Filter.parse(Set.of(), "", "", "", "");

    private final Simulation world = new Simulation(1);
    private final SimulatedNode node = world.node("N0NOD");
    private final RadioChannel channel = world.channel(0);
    private final Port port = node.port("vhf", channel);
    private final ScriptedStation station = channel.station();
    private Running<Monitor> monitor = start();

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            '' | ''      | ''     | '' | '' | 4
            uhf| ''      | ''     | '' | '' | 0
            '' | n0nod   | ''     | '' | '' | 3
            '' | N0NOD-0 | ''     | '' | '' | 0
            '' | Q3DIG-0 | ''     | '' | '' | 1
            '' | ''      | ui,s   | '' | '' | 2
            '' | ''      | ''     | cf | '' | 1
            vhf| Q2USR   | ''     | '' | tx | 1
            """)
    void filters(String ports, String calls, String types, String pids, String way, int expected)
            throws InterruptedException {
        Watcher watcher = watch(Filter.parse(Set.copyOf(CommandArguments.list(ports)), calls, types, pids, way));
        station.send(Frames.ui("hi"));
        station.send(Frames.command("00 cf 00"));
        station.send(Bytes.latin1("not AX.25"));
        port.transmit(Frames.response("21"));
        world.runFor(Duration.ofSeconds(1));

        assertEquals(expected, drain(watcher).size());
    }

    @Test
    void aWatcherThatStopsReadingIsShedAndTheOtherMissesNothing() throws InterruptedException {
        Watcher stalled = watch(ALL);
        Watcher reading = watch(ALL);
        int seen = 0;
        for (int i = 0; i < 300; i++) {
            station.send(Frames.ui("x".repeat(2000)));
            world.settle();
            seen += drain(reading).size();
        }

        assertEquals(300, seen);
        assertEquals(1, node.counter("monitor", "watchers shed"));
        assertTrue(assertThrows(IllegalStateException.class, () -> drain(stalled))
                .getMessage()
                .contains("not being read"));
    }

    @Test
    void anUpdateKeepsTheModulusAndTellsWatchers() throws InterruptedException {
        station.send(Frames.command("7f"));
        world.settle();
        Watcher old = watch(ALL);
        monitor.close();
        monitor = start();
        Watcher watcher = watch(ALL);
        station.send(Frames.command("00 f0 f0 41"));
        world.settle();

        assertEquals(120, drain(watcher).get(0).parts().orElseThrow().control().received());
        assertThrows(IllegalStateException.class, () -> drain(old));
    }

    private Running<Monitor> start() {
        return node.start("monitor", scope -> new Monitor(scope, new ModulusGuess()));
    }

    private Watcher watch(Filter filter) {
        return monitor.call(service -> service.watch(filter));
    }

    private static List<Sighting> drain(Watcher watcher) throws InterruptedException {
        List<Sighting> all = new ArrayList<>();
        for (var next = watcher.next(Duration.ZERO); next.isPresent(); next = watcher.next(Duration.ZERO)) {
            all.add(next.get());
        }
        return all;
    }
}
