package radio.trellis.suite;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import radio.trellis.api.common.Bytes;
import radio.trellis.suite.harness.Dialogue;
import radio.trellis.suite.harness.Fbb;
import radio.trellis.suite.harness.KissHub;
import radio.trellis.suite.harness.Loopback;
import radio.trellis.suite.harness.NodeProcess;
import radio.trellis.suite.harness.TestBed;
import radio.trellis.suite.harness.Wait;

/** Debian's FBB against the assembled node. */
class FbbIT {
    /** Varied enough that its compressed form holds the bytes that telnet escapes. */
    private static final String TEXT = new Random(1)
            .longs(120)
            .mapToObj(value -> "x" + Long.toString(value, 36))
            .collect(Collectors.joining("\n"));

    @RegisterExtension
    final TestBed bed = new TestBed();

    private final int b2f = Loopback.freePort();
    private final KissHub hub = bed.kissHub();

    private String configuration(Fbb fbb, String mode) {
        return """
                [node]
                call = N0NOD
                [mail]
                call = N0NOD-8
                region = "#HIL.USA.NOAM"
                [b2f]
                listen = %s
                [user N0FBB]
                password = %s
                [mail-route fbb]
                protocol = fbb
                peer = N0FBB
                address = tcp:%s
                password = %2$s
                to = @#TST
                bulletins = @WW
                immediate = no
                options = mode=%s
                """.formatted(Loopback.address(b2f), Fbb.PASSWORD, Loopback.address(fbb.port()), mode)
                + hub.portSection("vhf");
    }

    private static String ask(Dialogue user, String lines) {
        return user.send(lines.replace('\n', '\r') + "\r").expect("de N0NOD>\r").replace('\r', '\n');
    }

    @Test
    void mailAndFilesGoBothWays() throws IOException {
        Fbb fbb = new Fbb(bed, "N0NOD", b2f);
        NodeProcess node = bed.node(configuration(fbb, "b1"));
        node.awaitPort("vhf", "up");
        Dialogue user = hub.station("N0USR").connect("N0NOD");
        assertTrue(ask(user, "BBS").contains("Connected to N0NOD-8"));
        Dialogue atFbb = fbb.logIn();

        for (String round : List.of("plain", "b", "b1", "called")) {
            node.reload(configuration(fbb, round.equals("called") ? "b1" : round));
            ask(user, "SP N0SYS @ N0FBB.#TST.USA.NOAM\nOut " + round + ".\n" + TEXT + "\n/EX");
            Fbb.send(atFbb, "SP N0USR @ N0NOD", "In " + round + ".", TEXT);
            if (round.equals("called")) {
                ask(user, "SB NEWS @ WW\nOur bulletin\nText\n/EX");
                Fbb.send(atFbb, "SB NEWS @ WW", "Their bulletin", "Text");
                fbb.command("FR N0NOD");
            } else {
                node.shell("mail:forward fbb");
            }

            String there = fbb.awaitMessage("Out " + round + ".");
            assertTrue(there.contains("@:N0NOD.#HIL.USA.NOAM") && there.contains(TEXT), there);
            Wait.until("FBB's mail to arrive", () -> ask(user, "LN").contains("In " + round + "."));
            String here = ask(user, "RM");
            assertTrue(here.contains("From: N0SND@N0FBB.#TST.USA.NOAM") && here.contains(TEXT), here);
            Wait.until(
                    "the call to end", () -> node.shell("b2f:sessions").lines().count() == 1);
        }
        assertTrue(fbb.awaitMessage("Our bulletin").contains("NEWS"));
        assertTrue(ask(user, "LB").contains("Their bulletin"));
        assertFalse(node.log().contains("failed"), node.log());

        Bytes file = Bytes.of(new Random(2).ints(3000).toArray());
        Files.write(fbb.yappFolder().resolve("there.bin"), file.toArray());

        user.send("YU\r").expect("YAPP\r");
        carryYapp(atFbb.send("YD there.bin\r"), user);
        user.expect("Saved as there.bin");
        atFbb.expect(Fbb.PROMPT);
        atFbb.send("YU back.bin\r").expect(":");
        atFbb.send("A label\r").expect("back.bin");
        atFbb.expect("\r");
        carryYapp(user.send("YD there.bin\r"), atFbb);
        user.expect("File sent");
        assertEquals(file, Bytes.copyOf(Files.readAllBytes(fbb.yappFolder().resolve("back.bin"))));
    }

    /** Each BBS takes the other for a user's terminal. */
    private static void carryYapp(Dialogue sender, Dialogue receiver) {
        sender.expect("\u0005\u0001");
        receiver.send(Bytes.of(5, 1));
        boolean checksums = false;
        for (int kind = 5; ; ) {
            if (kind != 2) {
                receiver.expect("\u0006");
                int answer = receiver.read(1).at(0);
                checksums |= answer == 6;
                sender.send(Bytes.of(6, answer));
            }
            if (kind == 4) {
                return;
            }
            Bytes start = sender.read(2);
            kind = start.at(0);
            int length = kind == 2 && start.at(1) == 0 ? 256 : start.at(1);
            receiver.send(start.concat(sender.read(kind > 2 ? 0 : length + (checksums ? 1 : 0))));
        }
    }
}
