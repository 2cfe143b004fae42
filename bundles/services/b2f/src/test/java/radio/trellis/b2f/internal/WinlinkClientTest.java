package radio.trellis.b2f.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.mail.Entry;
import radio.trellis.api.mail.Folder;
import radio.trellis.api.mail.Forwarding;
import radio.trellis.b2f.internal.wire.Mode;
import radio.trellis.testkit.Answerer;
import radio.trellis.testkit.SimulatedNode;
import radio.trellis.testkit.Simulation;
import radio.trellis.testkit.Terminal;

/** The node calls, or passes a caller through, and the test plays Winlink's server. */
class WinlinkClientTest {
    private static final String GREETING = "*** MTD Stats\r[WL2K-5.0-B2FWIHJM$]\r;PQ: 52608517\rCMS>\r";

    private final Simulation world = new Simulation(1);
    private final SimulatedNode internet = world.node("N0CMS");

    private static Terminal logIn(Answerer server, String expectedCall) {
        Terminal node = server.accept();
        node.send("Callsign :\r");
        assertEquals(expectedCall + "\r", node.expect("\r"));
        node.send("Password :\r");
        assertEquals("CMSTelnet\r", node.expect("\r"));
        return node;
    }

    private Station gateway(Map<String, Object> more) {
        Map<String, Object> keys = new HashMap<>(more);
        keys.putAll(Map.of("call", "N0NOD-10", "cms", Station.address("WL2K")));
        return new Station(world, Station.store("N0NOD"), keys);
    }

    @Test
    void mailIsHeldWhileTheInternetIsDownThenRelayedUnchanged() throws Exception {
        Station station = new Station(world, "N0NOD", Station.route("b2f", "WL2K", "WL2K:*"));
        Bytes message = Bytes.latin1("mid: Mixed\r\nX-Odd:  kept \r\nFrom: N0AAA\r\nTo: N0FAR\r\n"
                + "Cc: SMTP:ann@example.org\r\nSubject: \u00cf\u00f0\r\nBody: 4\r\n\r\n\u00cf\u00f0\u008d\n");
        Terminal pat = station.caller("N0AAA", Station.PAT);
        pat.send(Bytes.latin1(Station.proposal("Mixed", message)).concat(Station.transfer(message)));
        pat.expect("FF\r");
        world.runFor(Duration.ofHours(2));
        Entry entry = station.mail.list(Folder.ALL, 1).get(0);
        assertEquals("QUEUED QUEUED", station.states(entry));

        Terminal node = logIn(internet.listen(Station.address("WL2K")), "N0NOD");
        node.send(GREETING);
        node.expect(";FW: N0NOD\r" + Mode.B2.sid() + "\r;PR: 77232208\r; WL2K DE N0NOD\r");
        node.expect(Station.proposal("Mixed", message));
        node.send("FS +\r");
        assertEquals(message, Station.download(node, Mode.B2));
        assertEquals("QUEUED QUEUED", station.states(entry));
        node.send("FF\r");
        node.expect("FQ\r");
        assertEquals("SENT SENT", station.states(entry));
    }

    @Test
    void onlyOurShareOfWhatWinlinkDeliversIsKeptAndItIsPutOffWithH() {
        Answerer server = internet.listen(Station.address("WL2K"));
        Station station = new Station(
                world,
                "N0NOD",
                Station.route("b2f", "WL2K", Station.address("WL2K"), List.of(), Map.of("collect", "N0USR"), "WL2K:*"));
        station.passwords.put("N0USR", "TESTPASS");
        station.mail.forward("wl2k");
        Terminal node = logIn(server, "N0NOD");
        node.send(GREETING);
        node.expect(";FW: N0NOD N0USR|77232208\r");
        node.expect("FF\r");
        Bytes message = Station.message("ONE", "N0USR\r\nCc: N0FAR\r\nCc: \"odd one\"", Bytes.latin1("Text"));
        node.send(";PM: N0USR ONE 1 N0AAA Hello\r" + Station.block("FC EM ONE 80 80 0", "FC EM HUGE 9999999 9 0"));
        node.expect("FS +H\r");
        node.send(Station.transfer(message));
        node.expect("FF\r");
        assertEquals(1, station.inbox("N0USR").size());
        assertEquals("WAITING", station.states(station.mail.list(Folder.ALL, 1).get(0)));
    }

    @Test
    void aRefusedLoginIsShownAndTheMailStays() throws Exception {
        Answerer server = internet.listen(Station.address("WL2K"));
        Station station = new Station(world, "N0NOD", Station.route("b2f", "WL2K", "WL2K:*"));
        Entry entry = station.post(Station.letter("N0NOD", "WL2K:N0FAR"));
        Terminal node = logIn(server, "N0NOD");
        node.send(GREETING + "*** [1] Secure login failed\r");
        node.awaitClose();
        assertTrue(station.mail.routes().get(0).state().contains("Secure login failed"));
        assertEquals("QUEUED", station.states(entry));
    }

    @Test
    void aScriptLeadsThroughNodesAndNoPasswordCrossesTheAir() throws Exception {
        List<String> script = List.of("C HILL", "C N0RMS-10");
        Station station =
                new Station(world, "N0NOD", Station.route("b2f", "N0RMS", "call:N0HOP", script, Map.of(), "WL2K:*"));
        Answerer hop = station.node.listen("call:N0HOP");
        station.post(Station.letter("N0NOD", "WL2K:N0FAR"));
        Terminal first = hop.accept();
        first.send("Welcome>\rHOP} Failure with HILL\r");
        first.awaitClose();
        assertEquals("C HILL\r", first.received().toLatin1());

        Terminal second = hop.accept();
        second.send("HOP} Connected to HILL\r");
        second.expect("C N0RMS-10\r");
        second.send("HILL} Connected to N0RMS-10\rPassword :\r" + GREETING);
        assertFalse(second.expect("F>").contains("TESTPASS"));
    }

    @Test
    void theGatewayPassesACallerThroughAcrossAnUpgrade() {
        Answerer server = internet.listen(Station.address("WL2K"));
        Station station = gateway(Map.of());
        Terminal client = station.node.dial("call:N0NOD-10?from=N0AAA");
        Terminal node = logIn(server, "N0AAA");
        station.upgrade(false);
        node.send(GREETING);
        assertEquals(GREETING, client.expect(">\r"));
        Bytes data = Station.noise(50_000);
        client.send(data);
        node.send(data);
        station.upgrade(false);
        assertEquals(data, node.read(data.length()));
        assertEquals(data, client.read(data.length()));
        node.close();
        client.awaitClose();
    }

    @Test
    void theGatewayProvesItselfIfItHasAnAccount() {
        Answerer server = internet.listen(Station.address("WL2K"));
        gateway(Map.of("cmsPassword", "TESTPASS")).node.dial("call:N0NOD-10?from=N0AAA");
        Terminal node = logIn(server, "N0AAA N0NOD-10");
        node.send(";SQ: 52608517\r");
        node.expect(";SR: 77232208 0 0\r");
    }

    @Test
    void withWinlinkDownTheGatewayIsAPostOffice() {
        Station station = gateway(Map.of());
        Terminal client = station.node.dial("call:N0NOD-10?from=N0AAA");
        client.expect("will hold your mail.\r" + Forwarding.SID);
        Bytes message = Station.message("ONE", "N0BBB", Bytes.latin1("Text"));
        client.send(Bytes.latin1(Station.PAT + "\r" + Station.proposal("ONE", message))
                .concat(Station.transfer(message)));
        client.expect("FF\r");
        assertEquals(1, station.inbox("N0BBB").size());
    }
}
