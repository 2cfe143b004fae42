package radio.trellis.netrom.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;
import org.junit.jupiter.api.Test;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.common.MalformedException;
import radio.trellis.api.common.Pid;
import radio.trellis.api.frame.Control;
import radio.trellis.api.frame.Frame;
import radio.trellis.api.monitor.MonitoredFrame;
import radio.trellis.netrom.internal.wire.ConnectRequest;
import radio.trellis.netrom.internal.wire.Datagram;
import radio.trellis.netrom.internal.wire.NodesBroadcast;
import radio.trellis.netrom.internal.wire.Probe;
import radio.trellis.netrom.internal.wire.Rip;

class WireTest {
    private static final String SCRIPTED = "scripted-neighbour.tsv";
    private static final String INP3 = "two-nodes-inp3-compressed.tsv";

    private static List<String> describe(Frame frame, Bytes information) throws MalformedException {
        return new NetromDecoder()
                .describe(new MonitoredFrame(frame, Control.decode(frame.body(), false), Pid.NETROM, information));
    }

    private static List<Vectors.Row> everyRow() {
        return Stream.concat(Vectors.LINBPQ.stream(), Stream.of("linux-session.txt"))
                .flatMap(file -> Vectors.read(file).stream())
                .toList();
    }

    @Test
    void everyCapturedFrameIsWhatTheCaptureSaysItIs() throws MalformedException {
        Map<String, String> words = Map.ofEntries(
                Map.entry("NODES", "NODES "),
                Map.entry("RIF;", "INP3 routes"),
                Map.entry("L3RTT", " probe "),
                Map.entry("CONNECT-REQ", " connect circuit"),
                Map.entry("CONNECT-ACK", " connect ack "),
                Map.entry("CONNECT-REFUSED", " refused "),
                Map.entry("DISCONNECT-REQ", " disconnect circuit"),
                Map.entry("DISCONNECT-ACK", " disconnect ack "),
                Map.entry("INFO-ACK", " info ack "),
                Map.entry("INFO", " info circuit| keepalive"),
                Map.entry("RESET", " reset "),
                Map.entry("RECORD-ROUTE", " record route "),
                Map.entry("", "^NODES|^NET/ROM"));
        List<Vectors.Row> rows = everyRow();
        for (Vectors.Row row : rows) {
            String shown = describe(row.frame(), row.information()).get(0);
            assertTrue(
                    Pattern.compile(words.get(row.meaning().split(" ")[0]))
                            .matcher(shown)
                            .find(),
                    row.meaning() + " as " + shown);
            Matcher circuit =
                    Pattern.compile("^(?!INFO \\S+KEEPLI).* your=(\\d+/\\d+)").matcher(row.meaning());
            assertTrue(!circuit.find() || shown.contains("circuit=" + circuit.group(1)), shown);
        }
        assertTrue(rows.size() > 100, rows.size() + " rows");
    }

    @Test
    void aConnectRequestIsWrittenAsLinBpqWritesIt() throws MalformedException {
        Bytes captured = Vectors.at(SCRIPTED, "46.4", "P>A");
        ConnectRequest request = ConnectRequest.decode(Datagram.decode(captured).body());

        assertEquals(
                new ConnectRequest(4, Callsign.parse("N0USR-3"), Callsign.parse("N0PEE-5"), true, 60, true), request);
        assertEquals(captured.slice(Datagram.HEADER_LENGTH), request.encode());
        assertEquals(captured, Datagram.decode(captured).encode());
    }

    @Test
    void aProbeHasLinBpqsColumns() throws MalformedException {
        Bytes body = Datagram.decode(Vectors.at(INP3, "77.4", "A>B")).body();
        Probe probe = Probe.decode(body);

        assertEquals(new Probe(725698, 451, 451, 2, "ALPHA", "BPQ32002", true, 9000, 4), probe);
        assertEquals(body, probe.toDatagram(Callsign.parse("N0AAA-7")).body());
    }

    @Test
    void routesSkipUnknownOptionsAndAreWrittenAsLinBpqWritesThem() throws MalformedException {
        assertEquals(
                List.of(
                        new Rip(Callsign.parse("N0R-2"), 2, 150, "ROMEO"),
                        new Rip(Callsign.parse("N0S"), 5, 150, "FIVE")),
                Rip.decodeRif(Vectors.at(SCRIPTED, "56.9", "P>A")));
        Bytes captured = Vectors.at(INP3, "70.1", "A>B");
        assertEquals(captured, Rip.encodeRif(Rip.decodeRif(captured)));
        assertEquals(
                Vectors.at(SCRIPTED, "61.0", "P>A"), Rip.encodeRif(List.of(Rip.withdrawal(Callsign.parse("N0R-2")))));
    }

    @Property(seed = "1", tries = 200)
    void broadcastsAndRoutesRoundTrip(@ForAll @Size(max = 11) List<@IntRange(max = 255) Integer> numbers)
            throws MalformedException {
        List<NodesBroadcast.Entry> entries = numbers.stream()
                .map(n -> new NodesBroadcast.Entry(
                        new Callsign("Q" + n, n % 16), "A".repeat(n % 7), new Callsign("Q1NOD", 0), n))
                .toList();
        List<Rip> rips = entries.stream()
                .map(entry -> new Rip(entry.call(), entry.quality(), entry.quality() * 257, entry.alias()))
                .toList();

        assertEquals(
                entries,
                NodesBroadcast.decode(new NodesBroadcast("HILL", entries).encode())
                        .entries());
        assertEquals(rips, Rip.decodeRif(Rip.encodeRif(rips)));
    }

    @Property(seed = "2", tries = 2000)
    void aDamagedFrameIsDescribedOrRefusedWithItsCause(
            @ForAll("rows") Vectors.Row row,
            @ForAll @IntRange(max = 60) int at,
            @ForAll byte value,
            @ForAll @IntRange(max = 300) int length) {
        byte[] damaged = row.information().toArray();
        damaged[at % damaged.length] = value;
        try {
            assertFalse(describe(row.frame(), Bytes.copyOf(damaged, 0, Math.min(length, damaged.length)))
                    .isEmpty());
        } catch (MalformedException e) {
            assertFalse(e.getMessage().isEmpty());
        }
    }

    @Provide
    Arbitrary<Vectors.Row> rows() {
        return Arbitraries.of(everyRow());
    }
}
