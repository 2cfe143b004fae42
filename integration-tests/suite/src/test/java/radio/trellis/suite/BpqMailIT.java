package radio.trellis.suite;

import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import radio.trellis.suite.harness.Dialogue;
import radio.trellis.suite.harness.KissHub;
import radio.trellis.suite.harness.LinBpq;
import radio.trellis.suite.harness.NodeProcess;
import radio.trellis.suite.harness.Peers;
import radio.trellis.suite.harness.TestBed;
import radio.trellis.suite.harness.Wait;

/** LinBPQ's BBS against the assembled node, over AX.25. */
class BpqMailIT {
    private static final String MAIL_SETTINGS = """
            main: { Streams = 8; BBSApplNum = 2; BBSName = "N0BPQ"; SYSOPCall = "N0SYS"; H-Route = "#TST.USA.NOAM";
                    DontHoldNewUsers = 1; DontNeedHomeBBS = 1; DontNeedName = 1; DontCheckFromCall = 1;
                    reportMailEvents = 0; MaxTXSize = 99999; MaxRXSize = 99999; Log_BBS = 1; };
            BBSForwarding: { N0NOD: { ATCalls = "N0NOD"; ConnectScript = "C 1 N0NOD-8"; Enabled = 0; AllowBlocked = 1;
                    AllowCompressed = 1; UseB1Protocol = 1; UseB2Protocol = 1; FwdInterval = 3600;
                    MaxFBBBlock = 10000; ConTimeout = 120; }; };
            BBSUsers: { N0NOD = "Node^^^^^^^0^16^0^1^0^0^0^^"; N0SYS = "User^^N0BPQ^^^^^0^0^0^0^0^0^0^^";
                    N0BPQ = "Sysop^^N0BPQ^^^^^0^8^0^0^0^0^0^^"; };
            """;

    @RegisterExtension
    final TestBed bed = new TestBed();

    private final KissHub hub = bed.kissHub();

    private String configuration(String mode) {
        return """
                [node]
                call = N0NOD
                [mail]
                call = N0NOD-8
                [mail-route bpq]
                protocol = fbb
                peer = N0BPQ
                address = ax25:vhf/N0BPQ-2
                immediate = no
                when-heard = no
                options = mode=%s
                """.formatted(mode) + hub.portSection("vhf");
    }

    private static String ask(Dialogue user, String lines) {
        return user.send(lines.replace('\n', '\r') + "\r").expect("de N0BPQ>");
    }

    @Test
    void mailGoesBothWaysWhoeverCalls() throws IOException {
        Peers.fetched(LinBpq.VARIABLE);
        Path folder = bed.folder("linbpq");
        Files.writeString(folder.resolve("linmail.cfg"), MAIL_SETTINGS);
        LinBpq bpq = new LinBpq(
                bed, folder, "N0BPQ", "APPLICATION 2,BBS,,N0BPQ-2\nLINMAIL\n" + LinBpq.kissPort(bed, hub, ""));
        NodeProcess node = bed.node(configuration("b1"));
        node.awaitPort("vhf", "up");
        bpq.program().awaitOutput("Mail Started");
        Dialogue sysop = hub.station("N0SYS").connect("N0BPQ-2");
        sysop.expect("de N0BPQ>");

        for (String round : List.of("b1", "b2", "called")) {
            node.reload(configuration(round.equals("b1") ? "b1" : "b2"));
            node.shell("mail:send --from N0USR N0SYS@N0BPQ Out-" + round + " Text of " + round);
            ask(sysop, "SP N0USR @ N0NOD\nIn-" + round + "\nAnswer\n/EX");
            if (round.equals("called")) {
                Dialogue console = bpq.prompt();
                console.send("BBS\r").expect("de N0BPQ>");
                ask(console, "FWD N0NOD NOW");
                console.close();
            } else {
                node.shell("mail:forward bpq");
            }
            node.awaitShell("mail:list N0USR", "In-" + round);
            Wait.until(
                    "the call to end", () -> node.shell("b2f:sessions").lines().count() == 1);
            String there = ask(sysop, "RM");
            assertTrue(there.contains("Text of " + round), there);
        }
        assertFalse(node.log().contains("failed"), node.log());
    }
}
