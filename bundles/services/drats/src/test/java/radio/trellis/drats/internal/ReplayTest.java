package radio.trellis.drats.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.Zlib;
import radio.trellis.api.mail.Letter;
import radio.trellis.drats.internal.wire.Ddt2Frame;
import radio.trellis.drats.internal.wire.Types;
import radio.trellis.testkit.RadioChannel;
import radio.trellis.testkit.ScriptedStation;
import radio.trellis.testkit.Simulation;

/** The node takes the part of one real station in a recorded session, and must answer as that station did. */
class ReplayTest {
    private final Simulation world = new Simulation(1);
    private final Path folder;

    ReplayTest(@TempDir Path folder) {
        this.folder = folder;
    }

    private Site site(String call) {
        return new Site(world, call, folder).drats(Map.of()).ratflector(Map.of());
    }

    /** Plays the others' frames of the first transfers to the site, and compares its answers with the record. */
    private static void replay(Site site, List<Vectors.Row> rows) {
        String name = site.node.call().toString();
        Caller others = new Caller(site, "N0ANY");
        List<String> expected = new ArrayList<>();
        List<String> actual = new ArrayList<>();
        int number = 0;
        for (Vectors.Row row : rows) {
            Ddt2Frame frame = row.frame();
            if (frame.source().equals(name)) {
                if (frame.session() > Ddt2Frame.RPC) {
                    expected.add(frame.session() + " " + frame.type() + " " + frame.body());
                }
            } else if (!row.text("lost").equals("true")) {
                // Each end chooses its own session numbers.
                boolean end = frame.session() == Ddt2Frame.CONTROL && frame.type() == Types.END;
                others.send(new Ddt2Frame(
                        frame.source(),
                        frame.destination(),
                        frame.session() > Ddt2Frame.RPC ? number : frame.session(),
                        frame.type(),
                        frame.sequence(),
                        end ? Bytes.latin1("" + number) : frame.body()));
                for (Ddt2Frame answer : others.heard()) {
                    if (answer.session() == Ddt2Frame.CONTROL && answer.type() == Types.OPENED) {
                        number = answer.body().at(1);
                    } else if (answer.session() > Ddt2Frame.RPC) {
                        actual.add(answer.session() + " " + answer.type() + " " + answer.body());
                    }
                }
            }
        }
        assertEquals(expected, actual);
    }

    private static List<Vectors.Row> between(String transcript, String firstNote, String lastNote) {
        return Vectors.rows(transcript).stream()
                .dropWhile(row -> !row.text("note").startsWith(firstNote))
                .takeWhile(row -> !row.text("note").startsWith(lastNote))
                .filter(row -> !row.text("wire_hex").isEmpty())
                .toList();
    }

    @Test
    void chatPingStatusAndAFile() {
        Site site = site("N0BBB").start();
        replay(site, between("session-full", "broadcast chat", "form transfer"));

        assertEquals(List.of("N0AAA: Hello net, 73 = best regards"), site.chat());
        assertTrue(site.call(Drats::stations).toString().contains("unattended: Back at noon"));
        assertEquals(1, site.call(Drats::stations).rows().size());
        assertEquals(Vectors.file("session-full.file.bin"), site.received("sample.bin"));
    }

    @Test
    void aFormWithAnAttachment() {
        Site site = site("N0AAA").withMail().start();
        replay(site, between("session-full", "form transfer", "RPC version"));

        Letter letter = site.awaitLetter("N0AAA");
        assertEquals("N0BBB", letter.from().toString());
        assertEquals("Supplies & needs", letter.subject());
        assertEquals("Water < 40 cases\nCafé is \"open\"\n", letter.body());
        assertEquals("list.txt", letter.attachments().get(0).name());
    }

    @Test
    void lostBlocksAndWrappedNumbers() {
        Site site = site("N0BBB").start();
        replay(site, Vectors.frames("session-loss"));
        replay(site, Vectors.frames("session-wrap"));

        assertEquals(Vectors.file("session-loss.file.bin"), site.received("loss.bin"));
        assertEquals(Vectors.file("session-wrap.file.bin"), site.received("wrap.bin"));
    }

    @Test
    void aFileIsResumedAndIsNotThereUntilThen() {
        Site site = site("N0BBB").start();
        Bytes stream = Zlib.deflate(Vectors.file("session-resume.file.bin"));
        Caller first = new Caller(site, "N0AAA");
        first.send("N0BBB", Ddt2Frame.CONTROL, Types.NEW_FILE, 0, Bytes.of(9));
        int session = first.heard().get(0).body().at(1);
        first.send("N0BBB", session, Types.DATA, 0, Bytes.hex("e7050000").concat(Bytes.latin1("resume.bin")));
        first.send("N0BBB", session, Types.DATA, 1, stream.slice(0, 700));
        world.runFor(Duration.ofMinutes(10));
        assertEquals(List.of(), site.receivedNames());

        replay(site, between("session-resume", "the receiver already", "none"));
        assertEquals(Vectors.file("session-resume.file.bin"), site.received("resume.bin"));
    }

    @Test
    void requestsAreAnswered() throws IOException {
        Site site = site("N0BBB").start();
        Files.writeString(Files.createDirectories(site.folder.resolve("shared")).resolve("note.txt"), "pulled\n");
        Caller caller = new Caller(site, "N0AAA");
        Vectors.frames("session-full").stream()
                .filter(row ->
                        row.frame().session() == Ddt2Frame.RPC && row.frame().type() == Types.REQUEST)
                .forEach(row -> caller.terminal.send(row.hex("wire_hex")));

        String answers = String.join("\n", caller.texts()).replace('\u001F', '=');
        assertTrue(
                answers.matches(
                        "(?s).*version=Trellis 1.0\nnote.txt=7 B \\(.*\\)\nrc=File not found\nrc=Access denied.*note.txt\nrc=OK"),
                answers);
    }

    @Test
    void everyEncapsulationIsHeardOnAPort() {
        RadioChannel channel = world.channel(1200);
        Site site = new Site(world, "N0BBB", folder)
                .on(channel)
                .drats(Map.of("rawPorts", Site.list("vhf")))
                .start();
        ScriptedStation station = channel.station();
        int sent = 0;
        for (Vectors.Row row : Vectors.rows("encapsulation")) {
            Bytes kiss = row.hex("out_hex");
            if (!kiss.isEmpty() && kiss.at(0) == 0xC0) {
                station.send(kiss.slice(2, kiss.length() - 1));
                world.runFor(Duration.ofMinutes(1));
                assertEquals(++sent, site.chat().size(), row.json());
            }
        }
        assertTrue(sent >= 8);
        assertEquals(0, site.node.scope().ports().all().get(0).counters().badInput());
    }
}
