package radio.trellis.suite;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import radio.trellis.suite.harness.TestBed;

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
        newcomer.type("traffic off\nnode:heard | grep Q2CAR\n");

        assertEquals(0, newcomer.finish(), newcomer.program().output());
        newcomer.sees("<SABME cmd P>", "Traffic is hidden.", "\nQ2CAR-9 ");
        try (Stream<Path> left = Files.list(parent)) {
            assertEquals(List.of(), left.toList());
        }
    }
}
