package radio.trellis.b2f.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.gson.JsonObject;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.Test;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.MalformedException;
import radio.trellis.api.mail.Folder;
import radio.trellis.api.mail.Letter;
import radio.trellis.api.mail.MailAddress;
import radio.trellis.b2f.internal.format.B2Reader;
import radio.trellis.b2f.internal.format.B2Writer;
import radio.trellis.b2f.internal.lzhuf.Lzhuf;
import radio.trellis.b2f.internal.wire.Input;
import radio.trellis.b2f.internal.wire.Mode;
import radio.trellis.b2f.internal.wire.SecureLogin;
import radio.trellis.b2f.internal.wire.TransferReader;
import radio.trellis.testkit.Simulation;
import radio.trellis.testkit.Terminal;

/** Every transcript decodes, and the node answers the real programs' own bytes. */
class VectorsTest {
    private static final int LIMIT = 1 << 20;
    private final Simulation world = new Simulation(1);

    private static TransferReader read(Bytes transfer, Mode mode, Bytes earlier) throws MalformedException {
        TransferReader reader = new TransferReader(mode, LIMIT, earlier);
        Input input = new Input();
        input.add(transfer);
        assertTrue(reader.read(input));
        assertEquals(0, input.available());
        return reader;
    }

    private static Letter letter(Bytes message) throws MalformedException {
        return B2Reader.read(message, "ID", Instant.EPOCH, text -> Optional.of(B2Reader.address(text)), false);
    }

    private static Bytes transferFrom(String sender, JsonObject call) {
        return Vectors.exchange(call).stream()
                .filter(row -> row.binary() && row.from().equals(sender))
                .findFirst()
                .orElseThrow()
                .bytes();
    }

    @Test
    void secureLoginMatchesPat() throws IOException {
        for (JsonObject row : Vectors.objects("secure-login")) {
            assertEquals(
                    row.get("response").getAsString(),
                    SecureLogin.response(
                            row.get("challenge").getAsString(),
                            row.get("password").getAsString()));
        }
    }

    @Test
    void patsTransfersDecodeAndOursAreNoLarger() throws Exception {
        Set<String> decoded = new TreeSet<>();
        for (String name : List.of("pat-p2p", "pat-p2p-duplicate", "pat-to-scripted-cms")) {
            for (Vectors.Row row : Vectors.transcript(name)) {
                if (row.binary() && !row.bytes().toLatin1().contains("Resumed\0")) {
                    TransferReader reader = read(row.bytes(), Mode.B2, Bytes.EMPTY);
                    String file = "messages/" + reader.plain().slice(5, 17).toLatin1() + ".b2f";
                    assertEquals(Vectors.bytes(file), reader.plain());
                    assertTrue(Lzhuf.compress(reader.plain()).length() <= reader.length(), file);
                    decoded.add(file);
                } else if (row.binary()) {
                    assertEquals(
                            812 - 200, read(row.bytes(), Mode.B2, Bytes.EMPTY).length());
                    decoded.add("messages/MCYVV5FRHYX6.b2f");
                }
            }
        }
        assertEquals(Vectors.names("messages", ".b2f"), List.copyOf(decoded));
    }

    @Test
    void messagesAreReadAndCanBeWrittenAgain() throws Exception {
        for (String name : Vectors.names("messages", ".b2f")) {
            Letter first = letter(Vectors.bytes(name));
            String withoutLeaks = Vectors.bytes(name).toLatin1().replaceAll("X-(Filepath|P2ponly): .*\r\n", "");
            assertEquals(
                    withoutLeaks,
                    B2Writer.write(first, first.recipients(), List.of(), "N0NOD")
                            .toLatin1());
            assertNotEquals(Instant.EPOCH, first.date());

            Letter second = letter(B2Writer.write(first, List.of(MailAddress.parse("N0NEW")), List.of(), "N0NOD"));
            assertEquals(
                    List.of(first.subject(), first.body(), first.attachments(), first.from(), first.date()),
                    List.of(second.subject(), second.body(), second.attachments(), second.from(), second.date()));
        }
        assertEquals(
                "Café status",
                letter(Vectors.bytes("messages/ZAZKLYKY7ZCF.b2f")).subject());
    }

    /** The node never offers gzip, but the blocks and the message inside are the same. */
    @Test
    void aGzipTransferHasTheSameFraming() throws Exception {
        Bytes transfer = Vectors.transcript("pat-p2p-gzip").stream()
                .filter(Vectors.Row::binary)
                .findFirst()
                .orElseThrow()
                .bytes();
        byte[] data = read(transfer, Mode.B2, Bytes.EMPTY).data().toArray();
        try (InputStream plain = new GZIPInputStream(new ByteArrayInputStream(data))) {
            assertEquals("Gzip", letter(Bytes.copyOf(plain.readAllBytes())).subject());
        }
    }

    @Test
    void fbbsTransfersDecodeWholeEscapedAndResumed() throws Exception {
        List<JsonObject> calls = Vectors.objects("fbb-forwarding");
        for (Mode mode : List.of(Mode.B, Mode.B1)) {
            JsonObject call = calls.get(mode == Mode.B ? 1 : 2);
            assertEquals(
                    call.get("plain_from_fbb").getAsString(),
                    read(transferFrom("fbb", call), mode, Bytes.EMPTY).plain().toLatin1());
        }
        TransferReader whole = read(transferFrom("fbb", calls.get(2)), Mode.B1, Bytes.EMPTY);
        Bytes unescaped = Bytes.latin1(transferFrom("fbb", calls.get(3))
                .toLatin1()
                .replace("\u00ff\u00ff", "\u00ff")
                .replace("\r\n", "\r"));
        assertEquals(whole.plain(), read(unescaped, Mode.B1, Bytes.EMPTY).plain());
        assertEquals(
                whole.plain(),
                read(transferFrom("fbb", calls.get(4)), Mode.B1, whole.data().slice(0, 200))
                        .plain());
        assertThrows(MalformedException.class, read(transferFrom("script", calls.get(8)), Mode.B1, Bytes.EMPTY)::plain);
    }

    @Test
    void patsCallIsAnsweredAsPatAnsweredIt() throws Exception {
        Station station = new Station(world, "N0BBB");
        Terminal pat = station.caller("N0AAA", Station.PAT);
        List<Vectors.Row> rows = Vectors.transcript("pat-p2p");
        for (Vectors.Row row : rows.subList(10, rows.size())) {
            if (row.from().equals("caller") && !row.bytes().toLatin1().startsWith("FS")) {
                pat.send(row.bytes());
            }
        }
        pat.awaitClose();
        assertEquals("FS +++++\rFF\rFS ++\rFF\r", pat.drain().toLatin1());
        assertEquals(7, station.inbox("N0BBB").size());
    }

    @Test
    void fbbsPlainMessageKeepsItsRouteAndOrigin() throws Exception {
        Station station = new Station(world, "N0AAA");
        Terminal fbb = station.caller("N0FBB", "[FBB-7.0.11-FHM$]");
        Vectors.exchange(Vectors.objects("fbb-forwarding").get(0)).stream()
                .dropWhile(row -> !row.bytes().toLatin1().startsWith("FB P N0FBB"))
                .filter(row -> row.from().equals("fbb"))
                .forEach(row -> fbb.send(row.bytes()));
        fbb.expect("FS +\rFF\r");
        Letter letter = station.inbox("N0AAA").get(0);
        assertEquals("N0FBB@N0FBB.#TST.USA.NOAM", letter.from().toString());
        assertEquals(Instant.parse("2026-12-20T03:40:00Z"), letter.date());
        assertEquals(1, letter.trace().size());
        assertTrue(letter.body().startsWith("From: N0FBB") && letter.body().endsWith("0600 in\n"), letter.body());
    }

    /** Unlike Pat, the node refuses a wrong CRC and takes a proposal with no last field. */
    @Test
    void patsEdgeCasesAreRefusedOrTaken() throws Exception {
        List<String> expected = List.of(
                "*** the checksum of the proposals is wrong\r",
                "FS +\r*** the checksum of a message is wrong\r",
                "FS +\r*** the CRC of the compressed message is wrong\r",
                "FS +\r",
                "; 1_N0BBB is not accepted: this kind of proposal is not supported\rFS =\r",
                "FS +=\rFF\r");
        for (int i = 0; i < expected.size(); i++) {
            Simulation own = new Simulation(i);
            Station station = new Station(own, "N0AAA");
            Terminal peer = station.caller("N0BBB", Station.PAT);
            Vectors.exchange(Vectors.objects("pat-edge-cases").get(i)).stream()
                    .filter(row -> row.from().equals("script"))
                    .forEach(row -> peer.send(row.bytes()));
            own.runFor(Duration.ofSeconds(1));
            assertEquals(expected.get(i), peer.drain().toLatin1());
            assertEquals(i == 5 ? 1 : 0, station.mail.count(Folder.ALL));
        }
    }
}
