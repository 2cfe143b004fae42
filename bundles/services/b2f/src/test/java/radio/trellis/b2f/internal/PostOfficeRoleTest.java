package radio.trellis.b2f.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.connection.Address;
import radio.trellis.api.mail.Entry;
import radio.trellis.api.mail.Folder;
import radio.trellis.api.mail.Forwarding;
import radio.trellis.b2f.internal.lzhuf.Lzhuf;
import radio.trellis.b2f.internal.wire.Mode;
import radio.trellis.b2f.internal.wire.SecureLogin;
import radio.trellis.b2f.internal.wire.Transfer;
import radio.trellis.testkit.Limit;
import radio.trellis.testkit.Simulation;
import radio.trellis.testkit.Terminal;

/** The node answers, and the test plays the client. */
class PostOfficeRoleTest {
    private static final Bytes SHORT = Station.message("ONE", "N0BBB", Bytes.latin1("Text\r\n"));
    private static final String MODERN = "[Pat-0.17.0-B2FHM$]";

    private final Simulation world = new Simulation(1);
    private final Station station =
            new Station(world, Station.store("N0NOD").withLimits(10_000, 1 << 30), Map.of("call", "N0NOD-10"));

    private Terminal offer(String id, Bytes message) {
        Terminal pat = station.caller("N0AAA", Station.PAT);
        pat.send(Station.proposal(id, message));
        return pat;
    }

    private Terminal upload(String id, Bytes message) {
        Terminal pat = offer(id, message);
        pat.expect("FS +\r");
        pat.send(Station.transfer(message));
        return pat;
    }

    @Test
    void mailIsLeftThenCollectedUnchangedAndOnlyOnce() throws Exception {
        upload("ONE", SHORT).expect("FF\r");
        offer("ONE", SHORT).expect("FS -\r");

        Terminal addressee = station.caller("N0BBB-7", Station.PAT);
        addressee.send("FF\r");
        addressee.expect(Station.proposal("ONE", SHORT));
        addressee.send("FS +\r");
        assertEquals(SHORT, Station.download(addressee, Mode.B2));
        addressee.send("FF\r");
        addressee.expect("FQ\r");

        Terminal again = station.caller("N0BBB", Station.PAT);
        again.send("FF\r");
        assertEquals("FQ\r", again.expect("\r"));
    }

    @Test
    void mailThatIsPutOffOrNotConfirmedIsOfferedAgain() throws Exception {
        Entry entry = station.post(Station.letter("N0USR", "N0BBB"));
        for (String reply :
                List.of("FS =\r", "FS H\r", "FS R\r", "FS +\r", "FS +\rFailure with N0BBB\r", "FS +\r*** Bad\r")) {
            Terminal pat = station.caller("N0BBB", Station.PAT);
            pat.send("FF\r");
            pat.expect("F> ");
            pat.send(reply);
            pat.close();
            world.settle();
            assertEquals("WAITING", station.states(entry), reply);
        }
        station.caller("N0BBB", Station.PAT + "\rFF").expect("FC EM " + entry.id());
    }

    @Test
    void whoSpeaksAfterNothingIsAcceptedDependsOnThePeer() {
        upload("ONE", SHORT).expect("FF\r");
        Terminal modern = station.caller("N0AAA", MODERN);
        modern.send(Station.proposal("ONE", SHORT));
        world.settle();
        assertEquals("FS -\rFF\r", modern.drain().toLatin1());

        Terminal early = offer("ONE", SHORT);
        world.runFor(Duration.ofSeconds(60));
        assertEquals("FS -\r", early.drain().toLatin1());
        world.runFor(Duration.ofSeconds(60));
        assertEquals("FF\r", early.drain().toLatin1());

        for (String sid : List.of(Station.PAT, "[RMS Express-1.7.1.0-B2FHM$]", MODERN)) {
            Terminal peer = station.caller("N0BBB", sid);
            peer.send("FF\rFS =\r");
            world.settle();
            assertEquals(!sid.equals(MODERN), peer.drain().toLatin1().endsWith("FQ\r"), sid);
            peer.close();
        }
    }

    @Test
    void aMessageWithBlankLinesFirstIsStoredWhole() {
        upload("ONE", Bytes.latin1("\r\n\r\n").concat(SHORT)).expect("FF\r");
        assertEquals("Text\n", station.inbox("N0BBB").get(0).body());
    }

    @Test
    void aMessageWithNoHeaderIsRefusedAloudAndBlocksNoOther() {
        Bytes headless = Bytes.latin1("just some text\r\n");
        assertEquals(
                "*** the message has no header, or no end to it\r",
                upload("BAD", headless).expect("\r"));
        assertEquals(0, station.mail.count(Folder.ALL));

        Terminal again = offer("BAD", headless);
        again.expect("; BAD is not accepted: the message has no header, or no end to it\rFS =\r");
        again.send(Station.proposal("ONE", SHORT));
        again.expect("FS +\r");
    }

    @Test
    @Limit({"b2f: A message"})
    void tooLargeAMessageIsRefusedAloudHoweverItIsProposed() {
        Bytes large = Station.message("BIG", "N0BBB", Bytes.latin1("x".repeat(20_000)));
        offer("BIG", large).expect("bytes; the limit is 10000\rFS =\r");

        Terminal understating = offer("BIG", SHORT);
        understating.send(Station.transfer(large));
        understating.expect("*** the message expands to more than the limit");

        upload("EDGE", Station.message("EDGE", "N0BBB", Bytes.latin1("x".repeat(10_001))))
                .expect("the limit is 10000\r");

        Terminal bbs = station.caller("N0FBB", "[FBB-7.0.11-B1FHM$]");
        bbs.send(Station.block("FA P N0AAA N0NOD N0BBB 1_N0FBB 20000") + "FQ\r");
        bbs.expect("FS =\rFF\r*** 1_N0FBB is not accepted: it has 20000 bytes");
        assertEquals(0, station.mail.count(Folder.ALL));
    }

    @Test
    void aFullStoreGivesNoReceipt() {
        Station full = new Station(world, Station.store("N0FUL").withLimits(10_000, 1), Map.of());
        Terminal pat = full.caller("N0AAA", Station.PAT);
        pat.send(Bytes.latin1(Station.proposal("ONE", SHORT)).concat(Station.transfer(SHORT)));
        pat.awaitClose();
        assertEquals("FS +\r*** the mail store is full\r", pat.drain().toLatin1());
    }

    @Test
    void aCutUploadResumesInEitherStyle() {
        for (boolean withPrefix : List.of(false, true)) {
            String id = withPrefix ? "BPQ" : "PAT";
            Bytes message = Station.message(id, "N0BBB", Station.noise(3000));
            Terminal first = offer(id, message);
            first.send(Station.transfer(message).slice(0, 1100));
            first.close();
            world.settle();

            Terminal second = offer(id, message);
            second.expect("FS !1000\r");
            second.send(Transfer.blocks("Title", Lzhuf.compress(message), 1000, withPrefix));
            second.expect("FF\r");
            assertEquals(Optional.of(message), station.inbox("N0BBB").get(0).originalIn("b2f"));
        }
    }

    @Test
    void aPeerThatCannotResumeIsNotAskedTwice() {
        Bytes message = Station.message("CUT", "N0BBB", Station.noise(3000));
        for (String answer : List.of("FS +\r", "FS !1000\r", "FS +\r")) {
            Terminal pat = offer("CUT", message);
            assertEquals(answer, pat.expect("\r"));
            pat.send(Station.transfer(message).slice(0, answer.contains("!") ? 0 : 1100));
            pat.close();
            world.settle();
        }
    }

    @Test
    void aDownloadResumesInThePeersStyle() {
        Bytes message = Station.message("CUT", "N0BBB", Station.noise(3000));
        Bytes compressed = Lzhuf.compress(message);
        upload("CUT", message).expect("FF\r");
        for (String sid : List.of(Station.PAT, "[BPQ-6.0.25.23-B2FWIHJM$]")) {
            Terminal peer = station.caller("N0BBB", sid);
            peer.send("FF\rFS !700\r");
            peer.expect(Station.proposal("CUT", message));
            Bytes expected = Transfer.blocks("Hello", compressed, 700, !sid.equals(Station.PAT));
            assertEquals(expected, peer.read(expected.length()));
            peer.close();
        }
    }

    @Test
    @Limit({"b2f: Wrong passwords"})
    void aUserNeedsThePasswordOrTheSecureLogin() {
        station.passwords.put("N0USR", "secret");
        assertFalse(station.login("N0USR", "secret").expect(">\r").contains(";PQ"));
        for (String password : List.of("secret", "wrong")) {
            Terminal client = station.login("N0USR", "CMSTelnet");
            client.expect(";PQ: ");
            String challenge = client.expect("\r").strip();
            client.expect(">\r");
            client.send(Station.PAT + "\r;PR: " + SecureLogin.response(challenge, password) + "\rFF\r");
            client.expect(password.equals("secret") ? "FQ\r" : "*** Secure login failed");
        }
        for (int i = 0; i < 9; i++) {
            station.login("N0USR", "guess").expect(">\r");
        }
        station.login("N0USR", "secret").expect("*** Too many tries");
    }

    @Test
    void beyondLoopbackACallerNeedsALoginOrAPlaceInTheAllowList() {
        Station listed = new Station(world, Station.store("N0LAN"), Map.of("allow", new String[] {"192.0.2.0/24"}));
        station.passwords.put("N0USR", "secret");
        callFrom("192.0.2.7", station, "N0AAA\r\r").expect("*** Wrong callsign or password");
        callFrom("192.0.2.7", station, "N0USR\rsecret\r").expect(Forwarding.SID);
        callFrom("192.0.2.7", listed, "N0AAA\r\r").expect(Forwarding.SID);
        callFrom("198.51.100.7", listed, "N0AAA\r\r").expect("*** Your address is not allowed");
    }

    private Terminal callFrom(String host, Station called, String login) {
        Address local = Address.parse(Station.address(called.node.call().base()));
        Terminal caller = Terminal.on(
                world,
                called.node
                        .scope()
                        .switchboard()
                        .offer(local, Address.parse("tcp:" + host + ":40000"))
                        .orElseThrow());
        caller.send(login);
        return caller;
    }

    @Test
    void aCallerCollectsForTacticalNamesButNotForUsersOrTheNode() throws Exception {
        station.passwords.put("N0USR", "secret");
        station.post(Station.letter("N0AAA", "N0USR").id("FORUSER"));
        station.post(Station.letter("N0AAA", "N0NOD").id("FORNODE"));
        station.post(Station.letter("N0AAA", "SHELTER-A").id("FORSHELTER"));
        Terminal pat = station.caller("N0BBB", ";FW: N0BBB N0USR|12345678 N0NOD SHELTER-A ../x\r" + Station.PAT);
        pat.send("FF\r");
        assertTrue(pat.expect("F>").matches("FC EM FORSHELTER [0-9 ]+\rF>"));
        station.caller("WL2K", Station.PAT + "\rFF").expect("*** Winlink's servers do not call in");
    }

    @Test
    void aPeerToPeerStationNamesItself() {
        Station peer = new Station(world, Station.store("N0TWO"), Map.of("postOffice", false));
        assertTrue(peer.login("N0AAA", "").expect(">\r").startsWith(";FW: N0TWO N0TWO-8\r["));
        assertTrue(station.node.dial("call:N0NOD-10?from=N0AAA").expect(">\r").startsWith("["));
    }

    @Test
    @Limit({"b2f: Callers"})
    void silenceAndCrowdsAreBounded() {
        List<Terminal> callers = Stream.generate(() -> station.node.dial("call:N0NOD-10?from=N0AAA"))
                .limit(Settings.MAX_SESSIONS + 1)
                .toList();
        callers.get(Settings.MAX_SESSIONS).expect("*** The mailbox is busy");
        callers.get(0).expect("*** timed out");
        world.settle();
        assertEquals(0, station.node.counter("b2f", "sessions"));
    }

    @Property(seed = "3", tries = 60)
    void noDamageToACallStoresADamagedMessageOrFaultsTheNode(
            @ForAll @IntRange(max = 10_000) int place, @ForAll byte value) {
        Simulation own = new Simulation(1);
        Station node = new Station(own, "N0NOD");
        byte[] call = Bytes.latin1(Station.proposal("ONE", SHORT))
                .concat(Station.transfer(SHORT))
                .toArray();
        call[place % call.length] = value;
        Terminal pat = node.caller("N0AAA", Station.PAT);
        pat.send(Bytes.copyOf(call));
        pat.awaitClose();
        List<Bytes> stored = node.inbox("N0BBB").stream()
                .map(letter -> letter.originalIn("b2f").orElseThrow())
                .toList();
        assertEquals(pat.drain().toLatin1().startsWith("FS +\rFF\r") ? List.of(SHORT) : List.of(), stored);
    }
}
