package radio.trellis.suite;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.common.Pid;
import radio.trellis.api.frame.Frame;
import radio.trellis.api.frame.Hop;
import radio.trellis.suite.harness.Dialogue;
import radio.trellis.suite.harness.HubStation;
import radio.trellis.suite.harness.KissHub;
import radio.trellis.suite.harness.LinuxNode;
import radio.trellis.suite.harness.Loopback;
import radio.trellis.suite.harness.NodeProcess;
import radio.trellis.suite.harness.Program;
import radio.trellis.suite.harness.TestBed;
import radio.trellis.suite.harness.Wait;

/**
 * ROSE in the assembled node, with the real Linux kernel's switch.
 *
 * <pre>
 * users - FAR - (AXUDP) - NEAR - Linux - BEYOND - users
 * </pre>
 */
class RoseIT {
    @RegisterExtension
    static final TestBed BED = new TestBed();

    private static final String AXUDP = "[port two]\ndriver = axudp\nlisten = %s\npeers = %s\n";
    private static final String TO_LINUX =
            "[rose-neighbour linux]\nport = %s\ncall = N0AAA-3\nroutes = 3100\nkeep-open = %s\n";

    private static KissHub farUsers;
    private static KissHub beyondUsers;
    private static LinuxNode linux;
    private static NodeProcess far;
    private static NodeProcess near;
    private static NodeProcess beyond;

    @BeforeAll
    static void start() {
        farUsers = BED.kissHub();
        beyondUsers = BED.kissHub();
        String farUdp = Loopback.address(Loopback.freePort());
        String nearUdp = Loopback.address(Loopback.freePort());
        KissHub trunk = BED.kissHub();
        KissHub outer = BED.kissHub();
        linux = new LinuxNode(BED, trunk, outer);
        far = BED.stoppedNode(switchAt("Q1FAR", "100001", farUsers, AXUDP.formatted(farUdp, "Q2NEA-3@" + nearUdp))
                        + "[rose-neighbour near]\nport = two\ncall = Q2NEA-3\nroutes = 3100\n")
                .launch();
        // Wireshark reads only modulo 8.
        near = BED.stoppedNode(switchAt("Q2NEA", "100002", trunk, AXUDP.formatted(nearUdp, "Q1FAR-3@" + farUdp))
                        + TO_LINUX.formatted("one", "no")
                        + "[rose-neighbour far]\nport = two\ncall = Q1FAR-3\nroutes = 3100100001\n"
                        + "[ax25]\nv20-peers = N0AAA-3\n[capture]\nports = one\n")
                .launch();
        String beyondAlone = switchAt("Q3BEY", "609010", beyondUsers, outer.portSection("two"));
        beyond = BED.stoppedNode(beyondAlone).launch();
        linux.start("N0AAA", "3100201001", "AAA")
                .run("rsparms -nodes add 3100100000/7 trunk Q2NEA-3; rsparms -nodes add 3100609000/7 user Q3BEY-3");
        for (NodeProcess node : List.of(far, near, beyond)) {
            node.awaitReady().awaitPort("one", "up");
            node.awaitPort("two", "up");
        }
        beyond.reload(beyondAlone + TO_LINUX.formatted("two", "yes"));
        beyond.awaitShell("rose:neighbours", Pattern.compile("N0AAA-3 +\\d+ +up"));
    }

    @Test
    void aUserCallsLinuxThroughTwoSwitchesThatAreUpdatedAndTsharkReadsTheTrunk() {
        Dialogue user = farUsers.station("Q5USR-2").connect("N0AAA-7", "Q1FAR-4", "201001");
        user.expect("*** Connecting N0AAA-7 @ 3100,201001\r*** Connection done\r");
        user.send("hello\r").expect("hello\r");
        String block = "0123456789".repeat(300) + "\r";
        for (NodeProcess node : List.of(far, near)) {
            user.send(block);
            node.shell("plugin:update rose");
            assertEquals(block, user.expect("\r"));
        }
        String channel = number(near, "Q5USR-2.* linux #(\\d+)");

        near.shell("rose:reset " + number(near, "(\\d+) +3100100001/Q5USR-2"));
        user.expect("*** Call Reset ***\r*** 077A");
        user.send("after the reset\r").expect("after the reset\r");
        user.close();

        List<String> expected = List.of(
                "0x0b 3100201001 3100100001", "0x0f", "0x00 0 0", "0x1b 0x07 122", "0x1f", "0x13 0x00 0", "0x17");
        Wait.until(
                "tshark to show " + expected,
                () -> tshark(channel),
                packets -> packets.stream().filter(expected::contains).toList().equals(expected));
    }

    @Test
    void linuxCallsOurPromptDirectlyAndInTransit() {
        for (String called : List.of("Q2NEA 3100100002", "Q1FAR 3100100001")) {
            linux.converse("rose_call rose Q6USR " + called, "ROSE USERS", "3100201001/Q6USR");
        }
    }

    @Test
    void thePromptConnectsByAddressAndGivesLinuxsCause() {
        Dialogue user = farUsers.station("Q7USR").connect("Q1FAR");
        user.send("C rose:201001/N0AAA-9\r").expect("N0AAA-9");
        far.awaitShell("rose:causes", "0578");
        user.send("C rose:3100201001/N0AAA-7\r").expect("Connected to N0AAA-7");
        user.send("echo\r").expect("echo\r");
        user.close();
    }

    @Test
    void linuxCarriesAUsersCallAndLongIpDatagramsInTransit() {
        HubStation friend = beyondUsers.station("Q9FRD-1");
        Dialogue user = farUsers.station("Q8USR").connect("Q9FRD-1", "Q1FAR-3", "3100", "609010");
        Dialogue called = friend.accept();
        String block = "0123456789".repeat(300) + "\r";
        user.send(block);
        assertEquals(block, called.expect("\r"));
        called.send(block);
        assertEquals(block, user.expect("\r"));
        assertTrue(beyond.shell("rose:calls").contains("AX25L2 User"));
        called.close();
        user.awaitClose();

        for (int pid : List.of(Pid.ARP, Pid.IP)) {
            Bytes data = Bytes.latin1("E".repeat(pid == Pid.IP ? 1500 : 30));
            List<Hop> path = Hop.unused(List.of(Callsign.parse("Q1FAR-3"), Callsign.parse("609010")));
            farUsers.send(Frame.ui(Callsign.parse("QST"), Callsign.parse("Q8USR"), path, pid, data));
            Frame arrived = beyondUsers.next(frame -> frame.isUi() && frame.uiPid() == pid);
            assertEquals("Q8USR>QST,100001,Q3BEY-3*", arrived.header());
            assertEquals(data, arrived.uiInformation());
        }
    }

    /** Users are on the port named one. */
    private static String switchAt(String call, String digits, KissHub one, String portTwo) {
        return """
                [node]
                call = %1$s
                %3$s%4$s
                [rose]
                address = 3100%2$s
                call = %1$s-3
                user-call = %1$s-4
                user-ports = one
                """.formatted(call, digits, one.portSection("one"), portTwo);
    }

    private static String number(NodeProcess node, String pattern) {
        String calls = node.shell("rose:calls");
        Matcher found = Pattern.compile(pattern).matcher(calls);
        assertTrue(found.find(), calls);
        return found.group(1);
    }

    /** The kinds of packet in Q5USR's call, on its channel of NEAR's trunk to Linux, in order of first appearance. */
    private static List<String> tshark(String channel) {
        List<String> arguments = new ArrayList<>(
                List.of("-n", "-r", "log/capture.pcapng", "-T", "fields", "-Y", "x25.lcn == " + channel));
        Stream.of("type", "called_address", "calling_address", "q", "m", "reset_cause", "clear_cause", "diagnostic")
                .forEach(field -> arguments.addAll(List.of("-e", "x25." + field)));
        Program tshark = BED.debian(near.home(), "tshark", arguments.toArray(String[]::new));
        tshark.awaitExit();
        List<String> packets = tshark.output()
                .lines()
                .filter(line -> line.contains("\t"))
                .map(line -> line.strip().replaceAll("\t+", " "))
                .toList();
        int start = Math.max(0, packets.lastIndexOf("0x0b 3100201001 3100100001"));
        return packets.stream().skip(start).distinct().toList();
    }
}
