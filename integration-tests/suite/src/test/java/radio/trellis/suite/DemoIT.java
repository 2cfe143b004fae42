package radio.trellis.suite;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import radio.trellis.shell.wire.ShellClient;
import radio.trellis.suite.harness.TestBed;
import radio.trellis.suite.harness.Wait;

class DemoIT {
    @RegisterExtension
    final TestBed bed = new TestBed();

    @Test
    void aScriptSeesTrafficReachesAnotherNodeAndLeavesNothingBehind() throws IOException {
        Path parent = bed.folder("demo");
        Typist newcomer = new Typist(bed.trellis("demo", "--home", parent.toString()));
        newcomer.sees("Things to try", "vhf rx Q2CAR-9>APZTRL,WIDE2-1", "vhf tx Q2CAR-9>APZTRL,N0NOD-1*");

        newcomer.type("node:connect ax25:uhf/N0VAL\nP\nB\n").sees("Welcome to VALE", "*** Disconnected");
        newcomer.type("node:connect netrom:VALE\nV\nB\n");
        newcomer.sees("VALE:N0VAL} Version", "*** Disconnected");
        ShellClient hill = new ShellClient(hillOf(parent), parent);
        Map.of(
                        "drats:chat", "Good morning",
                        "mail:list", "Shelter open",
                        "transfer:chat", "supply list",
                        "roundtable:who", "rose:",
                        "dstar:links", "N0LAK")
                .forEach((command, text) ->
                        Wait.until(command, () -> hill.run(command).output(), shown -> shown.contains(text)));
        newcomer.type("node:connect call:N0NOD-8\nR 1\nB\n").sees("[End of message 1]", "*** Disconnected");
        newcomer.type("traffic off\nnode:heard | grep Q2CAR\n");

        assertEquals(0, newcomer.finish(), newcomer.program().output());
        newcomer.sees("<SABME cmd P>", "Traffic is hidden.", "\nQ2CAR-9 ");
        try (Stream<Path> left = Files.list(parent)) {
            assertEquals(List.of(), left.toList());
        }
    }

    private static Path hillOf(Path parent) throws IOException {
        try (Stream<Path> folders = Files.list(parent)) {
            return folders.findFirst().orElseThrow().resolve("hill");
        }
    }
}
