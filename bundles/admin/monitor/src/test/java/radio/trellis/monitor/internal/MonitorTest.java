package radio.trellis.monitor.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.time.Duration;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.shell.CommandArguments;

class MonitorTest extends MonitorBench {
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
}
