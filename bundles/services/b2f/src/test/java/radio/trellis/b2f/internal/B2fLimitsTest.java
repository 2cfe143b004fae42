package radio.trellis.b2f.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.mail.Entry;
import radio.trellis.api.mail.MailRefusedException;
import radio.trellis.b2f.internal.wire.Transfer;
import radio.trellis.testkit.Answerer;
import radio.trellis.testkit.Limit;
import radio.trellis.testkit.Simulation;
import radio.trellis.testkit.Terminal;

class B2fLimitsTest {
    private static final int MIB = 1 << 20;
    private static final Bytes SHORT = Station.message("ONE", "N0BBB", Bytes.latin1("Text\r\n"));
    private static final String FBB = "[FBB-7.0.11-FHM$]";

    private final Simulation world = new Simulation(1);
    private final Station station = new Station(world, "N0NOD");

    private Terminal says(String text) {
        Terminal peer = station.caller("N0AAA", Station.PAT);
        peer.send(text);
        return peer;
    }

    private void assertSmallMailPasses() {
        Terminal pat = says(Station.proposal("ONE", SHORT));
        pat.expect("FS +\r");
        pat.send(Station.transfer(SHORT));
        pat.expect("FF\r");
    }

    @Test
    @Limit("b2f: Messages in transit")
    void largeMessagesWaitForRoomBothWaysAndSmallOnesNever() throws MailRefusedException {
        Entry waiting = station.post(Station.letter("N0USR", "N0CCC").attach("a", Station.noise(20_000)));
        List<Terminal> first = IntStream.range(0, 4)
                .mapToObj(i -> says(Station.block("FC EM BIG" + i + " " + MIB + " 9 0")))
                .toList();
        first.forEach(pat -> pat.expect("FS +\r"));
        says(Station.block("FC EM MORE 20000 9 0")).expect("; MORE is not accepted: the node is busy\rFS =\r");
        assertEquals("FQ\r", station.caller("N0CCC", Station.PAT + "\rFF").expect("\r"));
        assertSmallMailPasses();

        first.get(0).close();
        station.caller("N0CCC", Station.PAT + "\rFF").expect("FC EM " + waiting.id());
    }

    @Test
    @Limit("b2f: Messages in transit")
    void callersWhoUnderstateTheirSizesCannotFillTheHeap() {
        Bytes unfinished =
                Transfer.blocks("Title", Bytes.copyOf(new byte[MIB]), 0, false).slice(0, MIB);
        List<Terminal> callers = IntStream.range(1, Settings.MAX_SESSIONS)
                .mapToObj(i -> says(Station.block("FC EM LIE" + i + " 9 9 0")))
                .toList();
        callers.forEach(pat -> pat.expect("FS +\r"));
        for (int from = 0; from < MIB; from += 32_768) {
            for (Terminal pat : callers.stream()
                    .filter(each -> each.closeReason().isEmpty())
                    .toList()) {
                pat.send(unfinished.slice(from, from + 32_768));
            }
            world.settle();
        }
        List<Terminal> refused =
                callers.stream().filter(pat -> pat.closeReason().isPresent()).toList();
        assertTrue(refused.size() >= callers.size() - 4, refused.size() + " refused");
        refused.forEach(
                pat -> assertEquals("*** the node is busy\r", pat.drain().toLatin1()));
        assertSmallMailPasses();
    }

    @Test
    void theLargestTextFitsTheHeapInEveryForm() throws MailRefusedException {
        Station large = new Station(world, Station.store("N0BIG").withLimits(4 * MIB, 1 << 30), Map.of());
        large.post(Station.letter("N0USR", "N0BBB").body("Я" + ("x".repeat(39) + "\n").repeat(100_000)));
        for (String sid : List.of(Station.PAT, "[FBB-7.0.11-B1FHM$]", FBB)) {
            Terminal peer = large.caller("N0BBB", sid + "\rFF");
            assertTrue(peer.expect("F>").matches("(?s).* 4100\\d{3}\\b.*"), sid);
            peer.close();
        }
    }

    @Test
    void aTextOfNothingButLineEndsIsNoBurden() {
        for (String end : List.of("\r", "\n")) {
            String id = "ENDS" + (int) end.charAt(0);
            Bytes message = Station.message(id, "N0BBB", Bytes.latin1("\u00e9" + end.repeat(1_000_000)));
            Terminal pat = says(Station.proposal(id, message));
            pat.send(Station.transfer(message));
            pat.expect("FS +\rFF\r");
            assertEquals(1_000_001, station.inbox("N0BBB").get(0).body().length());
        }
    }

    @Test
    @Limit({
        "b2f: A line",
        "b2f: Proposals in a block",
        "b2f: Blocks in a row that bring nothing",
        "b2f: Header lines of a message"
    })
    void whatHasNoEndIsCutShort() {
        says(";" + "x".repeat(1024)).expect("*** a line is longer than 1024 bytes");
        says("FC EM A 9 9 0\r".repeat(33)).expect("*** there are too many proposals");
        says(Station.block("FD EM A 9 9 0").repeat(2000)).expect("*** too many proposals in a row");
        Bytes message = Bytes.latin1("X: y\r\n".repeat(995)).concat(SHORT);
        Terminal pat = says(Station.proposal("ONE", message));
        pat.send(Station.transfer(message));
        pat.expect("*** the message has no header, or no end to it");
    }

    @Test
    @Limit("b2f: Lines before the first turn")
    void aHandshakeMustEnd() throws MailRefusedException {
        says(";\r".repeat(100)).expect("*** the handshake has no end");
        Answerer server = world.node("N0CMS").listen(Station.address("WL2K"));
        new Station(world, "N0TWO", Station.route("b2f", "WL2K", "WL2K:*")).post(Station.letter("N0TWO", "WL2K:N0FAR"));
        Terminal node = server.accept();
        node.send("Hello\r".repeat(501));
        node.expect("*** the greeting has no end");
    }

    @Test
    @Limit("b2f: Addresses that a caller collects for")
    void furtherAddressesAreIgnored() throws MailRefusedException {
        station.post(Station.letter("N0USR", "POST-32").id("LAST"));
        station.post(Station.letter("N0USR", "POST-33").id("BEYOND"));
        String names = IntStream.rangeClosed(1, 33).mapToObj(i -> " POST-" + i).collect(Collectors.joining());
        assertTrue(says(";FW:" + names + "\rFF\r").expect("F>").matches("FC EM LAST [0-9 ]+\rF>"));
    }

    @Test
    @Limit("b2f: Refused messages that are remembered")
    void theOldestRefusalIsForgotten() {
        for (int i = 0; i <= 256; i++) {
            Terminal bbs = station.caller("N0FBB", FBB);
            bbs.send(Station.block("FB P N0AAA N0NOD ? B" + i + " 9") + "Title\r\u001a\r");
            bbs.expect("is not a BBS address");
        }
        station.caller("N0FBB", FBB + "\r" + Station.block("FB P N0AAA N0NOD ? B0 9", "FB P N0AAA N0NOD ? B1 9"))
                .expect("FS +=\r");
    }
}
