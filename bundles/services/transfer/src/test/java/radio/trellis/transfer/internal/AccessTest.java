package radio.trellis.transfer.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.connection.Address;
import radio.trellis.api.connection.Circuit;
import radio.trellis.cosi.ber.Ber;
import radio.trellis.testkit.Checks;
import radio.trellis.testkit.Terminal;
import radio.trellis.transfer.internal.rtp.Disk;
import radio.trellis.transfer.internal.rtp.Rtp;
import radio.trellis.transfer.internal.rtp.Summary;

class AccessTest {
    private static final Ber NAME = Ber.text("kept");
    private static final Ber SUMMARY = new Summary(1, Bytes.copyOf(new byte[32])).encode();

    @Test
    void eachRightLetsInThoseOnItsOwnListAlone(@TempDir Path folder) throws IOException {
        Network net = new Network(1, folder);
        Map<String, String> holders = Map.of("read", "Q2RD", "write", "Q2WR", "delete", "Q2DL", "mail", "Q2ML");
        holders.forEach((key, call) -> net.east.keys.put(key, new String[] {call}));
        MailTest.open(net.east);
        net.east.create("kept", 5);

        assertEquals("Q2RD", allowed(net, Rtp.LIST, Ber.sequence(Ber.text(""), Ber.text(""))));
        assertEquals("Q2RD", allowed(net, Rtp.STATUS, NAME));
        assertEquals("Q2RD", allowed(net, Rtp.GET, Ber.sequence(NAME, Ber.integer(0), Ber.integer(5))));
        assertEquals("Q2WR", allowed(net, Rtp.PUT, Ber.sequence(Ber.text("new"), SUMMARY)));
        assertEquals("Q2ML", allowed(net, Rtp.PUT, Ber.sequence(Ber.text("mail/ID1"), SUMMARY)));
        assertEquals("Q2ML", allowed(net, Rtp.LIST, Ber.sequence(Ber.text("mail/"), Ber.text(""))));
        assertEquals("Q2DL", allowed(net, Rtp.DELETE, NAME));
        assertEquals("Q2RD Q2WR Q2DL Q2ML", allowed(net, Rtp.TALK, NAME));
    }

    @Test
    void replacingALinkLeavesWhatItLeadsTo(@TempDir Path folder) throws IOException {
        Network net = new Network(1, folder);
        net.east.keys.put("delete", new String[] {"N0AAA"});
        net.east.upgrade();
        Path outside = Files.writeString(folder.resolve("outside"), "the sysop's");
        Files.createSymbolicLink(net.east.create("other", 1).resolveSibling("link"), outside);
        net.send(net.west.create("a", 9), "link");
        assertTrue(net.finish().endsWith("done"), net.west::queue);
        assertEquals("the sysop's", Files.readString(outside));
        assertEquals(9, Files.size(net.east.file("link")));
    }

    @Test
    void whoeverMayDeleteAFileMayReplaceItThoughItIsReadOnly(@TempDir Path folder) throws IOException {
        Network net = new Network(1, folder);
        net.east.keys.put("delete", new String[] {"N0AAA"});
        net.east.upgrade();
        Path file = net.east.create("plan", 1);
        Files.setPosixFilePermissions(file, PosixFilePermissions.fromString("r--r--r--"));
        net.send(net.west.create("a", 9), "plan");

        assertTrue(net.finish().endsWith("done"), net.west::queue);
        assertEquals(9, Files.size(file));
        assertEquals("rw-------", PosixFilePermissions.toString(Files.getPosixFilePermissions(file)));
        assertEquals(1, Disk.list(net.east.file("")).size());
    }

    @Test
    void overTcpOnlyLoopbackAndTheAllowListGetIn(@TempDir Path folder) {
        Network net = new Network(1, folder);
        net.east.keys.putAll(Map.of("listen", "127.0.0.1:102", "allow", new String[] {"192.0.2.0/24"}));
        net.east.upgrade();
        net.world.settle();
        Map.of("127.0.0.1", true, "192.0.2.7", true, "198.51.100.7", false).forEach((host, welcome) -> {
            Circuit circuit = net.east
                    .node
                    .scope()
                    .switchboard()
                    .offer(Address.parse("tcp:127.0.0.1:102"), Address.parse("tcp:" + host + ":40000"))
                    .orElseThrow();
            Terminal caller = Terminal.on(net.world, circuit);
            caller.send(Bytes.hex("0300000b 06e00000000100"));
            net.world.runFor(Duration.ofSeconds(1));
            assertEquals(welcome, caller.receivedLength() > 0, host);
        });
    }

    @Test
    void mistakesInTheSectionAreNamed() {
        String section = "[transfer]\ncall = N0NOD-9\n";
        assertEquals(
                List.of(), Checks.problems(new TransferCheck(), section + "write = n0far, *\nlisten = 127.0.0.1:102"));
        assertEquals(
                List.of("listen", "read", "write", "delete", "mail"),
                Checks.problems(
                                new TransferCheck(),
                                section
                                        + "listen = 0.0.0.0:102\nread = a b\nwrite = N0*\ndelete = N0FAR-16\nmail = everybody")
                        .stream()
                        .map(problem -> problem.split(":", 2)[0])
                        .toList());
    }

    private static String allowed(Network net, int operation, Ber argument) {
        return Stream.of("Q2RD", "Q2WR", "Q2DL", "Q2ML")
                .filter(call -> {
                    String answer = net.ask(Network.EAST.with("from", call + "-2"), operation, argument);
                    assertTrue(answer.equals("ok") || answer.startsWith("you may not"), answer);
                    return answer.equals("ok");
                })
                .collect(Collectors.joining(" "));
    }
}
