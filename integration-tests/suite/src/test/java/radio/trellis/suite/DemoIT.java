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

        talk(newcomer, "ax25:uhf/N0VAL", "P", "VALE:N0VAL} Ports");
        talk(newcomer, "netrom:VALE", "V", "VALE:N0VAL} Version");
        ShellClient hill = new ShellClient(hillOf(parent), parent);
        Map.of(
                        "drats:chat", "Good morning",
                        "mail:list", "Shelter open",
                        "transfer:chat", "supply list",
                        "roundtable:who", "rose:",
                        "dstar:links", "N0LAK")
                .forEach((command, text) ->
                        Wait.until(command, () -> hill.run(command).output(), shown -> shown.contains(text)));
        Wait.until("mail by B2F", () -> hill.run("mail:list").output(), shown -> shown.contains("Diesel"));
        talk(newcomer, "call:N0NOD-8", "R 1", "[End of message 1]");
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

    /** Until the escape, a script's lines are the station's, even if it has just hung up. */
    private static void talk(Typist typist, String address, String line, String answer) throws IOException {
        typist.type("node:connect --wait 0 " + address + "\n" + line + "\n").sees(answer);
        typist.type("~.\n").sees(answer, "*** Disconnected");
    }
}
