package radio.trellis.aprs.internal.igate;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.common.Endpoint;
import radio.trellis.api.common.MalformedException;
import radio.trellis.api.connection.CloseReason;
import radio.trellis.api.frame.Tnc2;
import radio.trellis.api.port.Port;
import radio.trellis.api.position.Aprs;
import radio.trellis.api.service.Running;
import radio.trellis.aprs.internal.Vectors;
import radio.trellis.testkit.Answerer;
import radio.trellis.testkit.Limit;
import radio.trellis.testkit.RadioChannel;
import radio.trellis.testkit.ScriptedStation;
import radio.trellis.testkit.SimulatedNode;
import radio.trellis.testkit.Simulation;
import radio.trellis.testkit.Terminal;

class IgateTest {
    private static final String SERVER = "127.0.0.1:14580";
    private static final IgateSettings RECEIVING =
            IgateSettings.defaults(Endpoint.parse(SERVER), Callsign.parse("N0GW-10"));
    private static final IgateSettings TWO_WAY =
            RECEIVING.transmitting(List.of("vhf"), List.of(Callsign.parse("WIDE1-1")));
    private static final String MESSAGE = "N0NET>APRS,TCPIP*,qAC,MOCK::N0SRC    :hello{1";

    private final Simulation world = new Simulation(1);
    private final SimulatedNode node = world.node("N0GW");
    private final Answerer servers = world.node("N0SRV").listen("tcp:" + SERVER);
    private final RadioChannel channel = world.channel(9600);
    private final Port vhf = node.port("vhf", channel);
    private final ScriptedStation station = channel.station();
    private Running<Igate> running = node.start("igate", scope -> new Igate(scope, TWO_WAY));
    private Terminal server = logIn("verified");

    @Test
    void everyRecordedCaseGivesWhatDireWolfGave() throws IOException {
        List<List<String>> rows = Vectors.rows("igate.tsv");
        for (List<String> row : rows) {
            List<String> result = row.get(0).equals("radio") ? fromRadio(row.get(1)) : fromServer(row.get(1));
            assertEquals(Vectors.expected(row.get(3).replace("APDW18", "APZTRL")), result, row.get(1));
        }
        assertEquals(32, rows.size());
    }

    @Test
    void nothingGoesToTheRadioUntilThatIsSwitchedOn() {
        restart(RECEIVING);
        assertEquals(List.of("N0SRC>APRS,qAO,N0GW-10:>here"), fromRadio("N0SRC>APRS:>here"));
        assertEquals(List.of(), fromServer(MESSAGE));
    }

    @Test
    void anUpdateKeepsTheLoginTheStationsAndHalfALine() {
        fromRadio("N0SRC>APRS,N0ONE,WIDE1*:>here");
        server.send(MESSAGE.substring(0, 30));
        world.settle();
        restart(TWO_WAY);
        assertEquals(1, fromServer(MESSAGE.substring(30)).size());
        assertEquals(List.of("N0SRC>APRS,qAR,N0GW-10:>still"), fromRadio("N0SRC>APRS:>still"));
        assertFalse(servers.hasCaller());
    }

    @Test
    void aNewCallLogsInAfresh() {
        restart(IgateSettings.defaults(Endpoint.parse(SERVER), Callsign.parse("N0GW-11")));
        server.awaitClose();
        Terminal again = servers.accept();
        again.send("# mock\r\n");
        assertEquals("user N0GW-11 pass 31365 vers Trellis 0\r\n", again.expect("\n"));
    }

    @Test
    void aSilentServerIsLeftAndWhatWasHeardMeanwhileIsNotSentLate() {
        server.awaitClose();
        assertEquals(2, Duration.ofNanos(world.now()).toMinutes());
        station.sendUi("N0SRC>APRS:>lost");
        server = logIn("verified");
        assertEquals(List.of("N0SRC>APRS,qAR,N0GW-10:>new"), fromRadio("N0SRC>APRS:>new"));
        assertEquals(1, node.counter("igate", "not taken by the server"));
    }

    @Test
    void unverifiedIsNotMistakenForVerified() {
        server.close();
        server = logIn("unverified");
        assertEquals(List.of(), fromRadio("N0SRC>APRS:>here"));
        assertEquals(List.of(), fromServer(MESSAGE));
        assertTrue(running.call(Igate::status).contains("does not accept the passcode for N0GW-10"));
    }

    @Test
    void aStationIsLocalForAnHourAndNotWhileItIsOnTheInternet() {
        fromRadio("N0SRC>APRS:>here");
        keepAlive(59);
        assertEquals(1, fromServer(MESSAGE).size());
        keepAlive(1);
        assertEquals(List.of(), fromServer(MESSAGE));

        fromRadio("N0SRC>APRS:>back");
        fromServer("N0SRC>APRS,TCPIP*,qAC,MOCK:>on my phone too");
        assertEquals(List.of(), fromServer(MESSAGE));
    }

    @Test
    @Limit("aprs: Packets that the IGate sends by radio")
    void theRateLimitHoldsThroughAnUpdate() {
        fromRadio("N0SRC>APRS:>here");
        assertEquals(
                6,
                fromServer(String.join("\r\n", Collections.nCopies(50, MESSAGE)))
                        .size());
        restart(TWO_WAY);
        assertEquals(List.of(), fromServer(MESSAGE));
        keepAlive(1);
        assertEquals(1, fromServer(MESSAGE).size());
        assertEquals(45, node.counter("igate", "over the rate limit"));
    }

    @Test
    void badLinesAreCountedAndTheNextIsRead() {
        fromRadio("N0SRC>APRS:>here");
        assertEquals(
                List.of(), fromServer(MESSAGE + "x".repeat(100_000) + "\r\nnonsense\r\n" + MESSAGE + "x".repeat(300)));
        assertEquals(2, node.counter("igate", "bad input"));
        assertTrue(fromServer(MESSAGE + "\u007f\u0000\b ").get(0).endsWith("hello{1\u007f\u0000\b "));
    }

    @Test
    @Limit("aprs: Data waiting for the APRS-IS server")
    void aServerThatStopsReadingCostsOnlyPackets() {
        server.connection().pause();
        for (int i = 0; i < 300; i++) {
            station.sendUi("N0SRC>APRS:>" + "x".repeat(200));
        }
        world.runFor(Duration.ofSeconds(100));
        assertTrue(node.counter("igate", "not taken by the server") > 150);
        assertTrue(server.connection().isOpen());
    }

    @Test
    void whatAServerWouldMisreadStaysOnTheRadio() {
        assertEquals(List.of(), fromRadio("#HILL>APRS:>a comment to a server"));
        assertEquals(List.of(), fromRadio("N0OGW>APRS:}N0INN>APRS,qAR,N0OGW:>has been there"));
        assertEquals(List.of(), fromRadio("N0OGW>APRS:}user N0INN>APRS:>x"));
        assertEquals(List.of(), fromRadio("N0SRC>APRS:>" + "x".repeat(600)));
    }

    @Test
    void theNodesOwnBeaconGoesAsTcpip() throws MalformedException {
        Terminal beacon = node.dial(Aprs.IGATE_OWN.toString());
        beacon.send(Tnc2.parse(Bytes.latin1("N0GW-10>APZTRL,WIDE2-1:>up")).encode());
        assertEquals(CloseReason.NORMAL, beacon.awaitClose());
        assertEquals("N0GW-10>APZTRL,TCPIP*:>up\r\n", server.expect("\n"));
        assertEquals(0, vhf.counters().framesSent());
    }

    @Test
    void whatAnotherPluginHeardIsGatedLikeAnyPacketFromTheRadio() throws MalformedException {
        assertEquals(CloseReason.NORMAL, offerAsHeard("N0CAR>API51,DSTAR*:>mobile"));
        assertEquals("N0CAR>API51,DSTAR*,qAR,N0GW-10:>mobile\r\n", server.expect("\n"));

        assertEquals(
                CloseReason.Kind.REFUSED,
                offerAsHeard("N0CAR>API51,NOGATE:>private").kind());
        assertEquals(Bytes.EMPTY, server.drain());
    }

    @Test
    void nobodyOnTheRadioCanCommandTheServerInTheIgatesName() {
        assertEquals(List.of(), fromRadio("N0GW-10>APRS::SERVER   :filter r/0/0/20000"));
        assertEquals(List.of(), fromRadio("N0SRC>APRS:}N0GW-10>APRS::server   :filter default"));
    }

    @Test
    void aRefusedLoginIsReportedInTheServersWordsWithoutThePasscode() {
        server.close();
        server = servers.accept();
        server.send("# aprsc 2.1.19\r\n");
        server.expect("\n");
        server.send("# Invalid login: user N0GW-10 pass 31365\r\n# aprsc 2.1.19 keep-alive\r\n");
        world.settle();
        assertFalse(running.call(Igate::status).contains("logged in"));
        restart(TWO_WAY);

        server.close();
        world.settle();
        String trouble = node.supervisor().services().stream()
                .flatMap(service -> service.trouble().stream())
                .collect(Collectors.joining());
        assertTrue(trouble.endsWith("; it said: Invalid login: user N0GW-10 pass ***"), trouble);
    }

    @Test
    void aServerThatGivesNoVerdictStillGetsPackets() {
        server.close();
        server = servers.accept();
        server.send("# hello\r\n");
        server.expect("\n");

        assertEquals(List.of("N0SRC>APRS,qAR,N0GW-10:>here"), fromRadio("N0SRC>APRS:>here"));
    }

    @Test
    @Limit({"aprs: A line to or from APRS-IS", "aprs: A packet that the IGate sends by radio"})
    void theLongestLineAndPacketPassAndOneByteMoreDoesNot() {
        String filler = "x".repeat(510 - "N0SRC>APRS,qAR,N0GW-10:>".length());
        assertEquals(1, fromRadio("N0SRC>APRS:>" + filler).size());
        assertEquals(List.of(), fromRadio("N0SRC>APRS:>x" + filler));

        fromServer("N0NET>APRS:>" + "x".repeat(498));
        assertEquals(0, node.counter("igate", "bad input"));
        fromServer("N0NET>APRS:>" + "x".repeat(499));
        assertEquals(1, node.counter("igate", "bad input"));

        String longest = MESSAGE + "x".repeat(256 - "}N0NET>APRS,TCPIP,N0GW-10*::N0SRC    :hello{1".length());
        assertEquals(1, fromServer(longest).size());
        assertEquals(List.of(), fromServer(longest + "x"));
    }

    private CloseReason offerAsHeard(String packet) throws MalformedException {
        Terminal plugin = node.dial(Aprs.IGATE_HEARD.toString());
        plugin.send(Tnc2.parse(Bytes.latin1(packet)).encode());
        return plugin.awaitClose();
    }

    private Terminal logIn(String verdict) {
        Terminal accepted = servers.accept();
        accepted.send("# mock\r\n");
        assertEquals("user N0GW-10 pass 31365 vers Trellis 0\r\n", accepted.expect("\n"));
        accepted.send("# logresp N0GW-10 " + verdict + ", server MOCK\r\n");
        world.settle();
        return accepted;
    }

    private void restart(IgateSettings settings) {
        running.close();
        running = node.start("igate", scope -> new Igate(scope, settings));
    }

    private void keepAlive(int minutes) {
        for (int i = 0; i < minutes; i++) {
            server.send("# mock\r\n");
            world.runFor(Duration.ofMinutes(1));
        }
    }

    private List<String> fromRadio(String packet) {
        station.sendUi(packet);
        assertEquals(List.of(), Vectors.heard(station, 1));
        return server.drain().toLatin1().lines().toList();
    }

    private List<String> fromServer(String line) {
        server.send(line + "\r\n");
        return Vectors.heard(station, 2);
    }
}
