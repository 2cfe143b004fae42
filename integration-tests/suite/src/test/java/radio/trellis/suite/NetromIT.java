package radio.trellis.suite;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import radio.trellis.api.common.Bytes;
import radio.trellis.suite.harness.Dialogue;
import radio.trellis.suite.harness.HubStation;
import radio.trellis.suite.harness.KissHub;
import radio.trellis.suite.harness.LinBpq;
import radio.trellis.suite.harness.LinuxNode;
import radio.trellis.suite.harness.NodeProcess;
import radio.trellis.suite.harness.TestBed;
import radio.trellis.suite.harness.Wait;

/** NET/ROM in the assembled node, among its own kind and with the real Linux kernel and LinBPQ. */
class NetromIT {
    @RegisterExtension
    final TestBed bed = new TestBed();

    /** A node with a NET/ROM port on each hub, named one and two. */
    private NodeProcess node(String alias, String call, String keys, KissHub one, KissHub two) {
        return bed.stoppedNode("""
                        [node]
                        call = %s
                        alias = %s
                        sysop-password = xxxxxxxxxxxxxxxxxxxxxxxx
                        %s%s
                        [netrom]
                        ports = one:240, two:240
                        broadcast = 10s
                        obsolescence = 30
                        ack-delay = 100ms
                        %s
                        """.formatted(call, alias, one.portSection("one"), two.portSection("two"), keys))
                .launch();
    }

    @Test
    void aUserListsNodesCrossesTheNetworkAndTheSysopLocksARoute() {
        KissHub users = bed.kissHub();
        KissHub trunk = bed.kissHub();
        NodeProcess hill = node("HILL", "Q1HIL", "inp3 = yes", users, trunk);
        NodeProcess vale =
                node("VALE", "Q2VAL", "inp3 = yes", trunk, bed.kissHub()).awaitReady();
        hill.awaitReady().awaitShell("netrom:nodes", "VALE");
        hill.awaitShell("netrom:routes vale", Pattern.compile("\\d\\.\\d\\ds"));

        Dialogue user = users.station("Q5USR").connect("Q1HIL");
        user.send("N\r").expect("HILL:Q1HIL} Nodes\rVALE:Q2VAL\r");
        user.send("N < Q2VAL\r").expect("> 2 Q2VAL 240");
        user.send("R VALE\r").expect("NET/ROM: via 2 Q2VAL");
        user.send("NRR VALE\r").expect("NRR Response: Q1HIL Q2VAL* Q1HIL");
        user.send("SYS NETROM BROADCAST\rLOGIN\r").expect("]");
        user.send("xxxxx\r").expect("Ok");
        user.send("SYS NETROM ROUTE ADD Q9FAR FAR 2 Q2VAL 99\r").expect("changed [netrom]");
        user.send("N FAR\r").expect("> 99 30! 2 Q2VAL");
        user.send("C VALE\r").expect("HILL:Q1HIL} Connected to VALE:Q2VAL\r");

        for (NodeProcess node : List.of(hill, vale)) {
            node.shell("plugin:update netrom");
            user.send("R\r").expect("VALE:Q2VAL} Routes\r> 1 Q1HIL");
            assertTrue(node.shell("netrom:circuits").contains("Q5USR"));
        }
        assertTrue(hill.shell("netrom:nodes").contains("VALE"));

        // Only routes by quality are saved, and so far VALE may be known through INP3 alone.
        hill.awaitShell("netrom:routes vale", " 240 ");
        vale.stop();
        user.awaitClose();
        hill.stop();
        assertTrue(hill.start().awaitShell("netrom:nodes", "VALE").contains("FAR"));
    }

    /** HILL and VALE share a trunk, and MID hears each of them on its other port. */
    @Test
    void aCircuitGoesRoundATrunkThatFailsUnderIt() {
        KissHub users = bed.kissHub();
        KissHub trunk = bed.kissHub();
        KissHub back = bed.kissHub();
        String patient = "timeout = 1s\nretries = 50";
        NodeProcess hill = node("HILL", "Q1HIL", patient, users, trunk);
        NodeProcess vale = node("VALE", "Q2VAL", patient, trunk, back);
        NodeProcess mid = node("MID", "Q3MID", "", users, back);
        List<NodeProcess> nodes = List.of(hill, vale, mid);
        nodes.forEach(NodeProcess::awaitReady);
        Wait.until("MID to offer a second route to each end", () -> {
            nodes.forEach(node -> node.shell("netrom:broadcast"));
            return Stream.of(hill, vale)
                    .allMatch(end -> end.shell("netrom:neighbours").matches("(?s)(.*240 +2 ){2}.*"));
        });

        HubStation far = back.station("Q6FAR");
        Dialogue user = users.station("Q5USR").connect("Q1HIL");
        user.send("C VALE\r").expect("Connected to VALE:Q2VAL\r");
        user.send("C two Q6FAR\r").expect("Connected to Q6FAR\r");
        Dialogue called = far.accept();
        Bytes data = Exchanges.randomBytes(3, 8000);
        AtomicInteger fullFrames = new AtomicInteger();
        trunk.lose(frame -> (frame.body().length() > 200 ? fullFrames.incrementAndGet() : fullFrames.get()) > 10);
        user.send(data);
        assertEquals(data, called.read(data.length()));
        Exchanges.passRandomBytesBothWays(user, called, 2000);
        assertTrue(fullFrames.get() > 10, "the trunk failed with data under way");
        Exchanges.assertContains("packets forwarded", mid.shell("node:status"));
    }

    @Test
    void broadcastsFitThePaclenOfTheirPortAndCommandsWorkAtTheirLevel() {
        KissHub narrow = bed.kissHub();
        NodeProcess hill = node(
                        "HILL",
                        "Q1HIL",
                        "applications = A:Q1HIL-1, B:Q1HIL-2, C:Q1HIL-3\n[ax25 one]\npaclen = 64\n[prompt]\nlevel = 0",
                        narrow,
                        bed.kissHub())
                .awaitReady();
        narrow.next(frame -> frame.uiInformation().length() == 7 + 2 * 21);
        narrow.next(frame -> frame.uiInformation().length() == 7 + 21);

        Dialogue guest = narrow.station("Q5USR").connect("Q1HIL");
        guest.send("N\r").expect("A:Q1HIL-1");
        guest.send("R\r").expect("} Routes");
        guest.send("NRR A\r").expect("NRR needs level 8");
        guest.send("SYS NETROM BROADCAST\r").expect("needs level 255");

        for (String change : List.of(
                "netrom:lock one Q5LOK 100 via Q6DIG",
                "netrom:route FAR:Q9FAR one Q5LOK 60",
                "netrom:block one Q7BAD",
                "netrom:unblock one Q7BAD",
                "config:set netrom window=7")) {
            Exchanges.assertContains("changed [netrom]", hill.shell(change));
        }
        Exchanges.assertContains("Q6DIG", hill.shell("netrom:neighbours"));
        Exchanges.assertContains("Q1HIL Q1HIL* Q1HIL", hill.shell("netrom:trace A"));
        hill.shell("netrom:forget FAR");
        Exchanges.assertContains("locked", hill.shell("netrom:routes FAR"));
        hill.shell("netrom:unroute Q9FAR");
        hill.shell("netrom:unlock one Q5LOK");
        assertEquals(1, hill.shell("netrom:nodes").strip().lines().count());
    }

    /** users - FAR - NEAR - Linux - BEYOND */
    @Test
    void linuxLearnsOurRoutesAndCallsGoToItFromItAndThroughEach() {
        KissHub users = bed.kissHub();
        KissHub inner = bed.kissHub();
        KissHub trunk = bed.kissHub();
        KissHub outer = bed.kissHub();
        LinuxNode linux = new LinuxNode(bed, trunk, outer);
        NodeProcess far = node("FAR", "Q1FAR", "", users, inner);
        NodeProcess near = node("NEAR", "Q2NEA", "inp3 = yes", inner, trunk);
        NodeProcess beyond = node("BEYOND", "Q3BEY", "", outer, bed.kissHub());
        // Linux broadcasts its table only once in this test, so its neighbours must be listening first.
        near.awaitReady().awaitPort("two", "up");
        beyond.awaitReady().awaitPort("one", "up");
        linux.start("N0AAA", "3100201001", "AAA").run("echo 'user 5 192 100 1' >> /etc/ax25/nrbroadcast; netromd -i");

        linux.await("cat /proc/net/nr_nodes", "Q1FAR");
        linux.converse("netrom_call nr N0USR Q1FAR", "R", "FAR:Q1FAR} Routes");

        far.awaitReady().awaitShell("netrom:nodes", Pattern.compile("AAA +N0AAA-5"));
        Dialogue user = users.station("Q5USR").connect("Q1FAR");
        user.send("C AAA\r").expect("Connected to AAA:N0AAA-5\r");
        String block = "0123456789".repeat(150) + "\r";
        user.send(block).expect(block);

        far.awaitShell("netrom:nodes", "BEYOND");
        user = users.station("Q6USR").connect("Q1FAR");
        user.send("C BEYOND\r").expect("Connected to BEYOND:Q3BEY\r");
        user.send("R\r").expect("> 1 N0AAA-5");
        assertTrue(beyond.shell("netrom:circuits").contains("Q6USR"));
    }

    /** users - FAR - NEAR - LinBPQ - BEYOND */
    @ParameterizedTest(name = "INP3 {0}")
    @ValueSource(booleans = {false, true})
    void linBpqLearnsOurRoutesAndCallsGoToItFromItAndThroughEach(boolean inp3) {
        KissHub users = bed.kissHub();
        KissHub inner = bed.kissHub();
        KissHub trunk = bed.kissHub();
        KissHub outer = bed.kissHub();
        String portKeys = "QUALITY=240\nENABLEINP3=" + (inp3 ? 1 : 0);
        LinBpq bpq = new LinBpq(
                bed,
                "N0BPQ-7",
                "NODEALIAS=BPQ\nNODESINTERVAL=1\nMINQUAL=50\nL4DELAY=1\nL4Compress=1\nPREFERINP3ROUTES=1\nINFOMSG:\n"
                        + "A long line of information that compresses well.\n".repeat(20) + "***\n"
                        + LinBpq.kissPort(bed, trunk, portKeys) + LinBpq.kissPort(bed, outer, portKeys));
        String keys = "inp3 = " + inp3;
        NodeProcess far = node("FAR", "Q1FAR", keys, users, inner);
        node("NEAR", "Q2NEA", keys, inner, trunk);
        node("BEYOND", "Q3BEY", keys, outer, bed.kissHub());

        Dialogue sysop = bpq.prompt();
        Pattern route = Pattern.compile(inp3 ? "2 \\d+\\.\\d\\ds 1 Q2NEA" : "\\d+ \\d 1 Q2NEA");
        Wait.until("LinBPQ to learn FAR", () -> sysop.send("N FAR\rV\r").expect("Version"), route.asPredicate());
        sysop.send("C FAR\r").expect("Connected to FAR:Q1FAR");
        sysop.send("?\r").expect("FAR:Q1FAR} ");
        assertTrue(far.shell("netrom:circuits").contains("yes"), "the circuit is compressed");

        far.awaitShell("netrom:nodes", Pattern.compile(inp3 ? "BEYOND .*\\d\\ds +3" : "BEYOND"));
        Dialogue user = users.station("Q5USR").connect("Q1FAR");
        user.send("NRR BEYOND\r").expect("Q1FAR Q2NEA N0BPQ-7 Q3BEY* N0BPQ-7 Q2NEA Q1FAR");
        user.send("C BPQ\r").expect("Connected to BPQ:N0BPQ-7\r");
        user.send("I\r");
        IntStream.range(0, 20).forEach(line -> user.expect("that compresses well."));

        Dialogue through = users.station("Q6USR").connect("Q1FAR");
        through.send("C BEYOND\r").expect("Connected to BEYOND:Q3BEY\r");
        through.send("R\r").expect("> 1 N0BPQ-7");
    }
}
