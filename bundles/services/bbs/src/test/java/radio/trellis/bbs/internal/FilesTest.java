package radio.trellis.bbs.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static radio.trellis.bbs.internal.Site.ask;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.mail.Letter;
import radio.trellis.api.mail.MailAddress;
import radio.trellis.testkit.Terminal;

/** The test plays a terminal program's YAPP. */
class FilesTest {
    private static final Bytes FILE = Bytes.of(new Random(1).ints(40_000).toArray());

    private final Path home;
    private final Site site;
    private final Terminal ann;

    FilesTest(@TempDir Path home) {
        this.home = home;
        this.site = new Site(home);
        this.ann = site.user("N0ANN");
    }

    private static int sum(Bytes block) {
        return block.toLatin1().chars().sum() & 0xFF;
    }

    private void offer(String name, int size, String date) {
        ann.send("YU\r\n\u0005\u0001");
        ann.expect("YAPP\r\u0006\u0001");
        String fields = name + "\0" + size + "\0" + date;
        ann.send("\u0001" + (char) fields.length() + fields);
    }

    private String upload(String name, Bytes file, boolean checksums) {
        offer(name, file.length(), checksums ? "5C221880\0" : "");
        assertEquals(Bytes.of(6, checksums ? 6 : 2), ann.read(2));
        for (int from = 0; from < file.length(); from += 256) {
            Bytes block = file.slice(from, Math.min(file.length(), from + 256));
            ann.send(Bytes.of(2, block.length()).concat(block).concat(checksums ? Bytes.of(sum(block)) : Bytes.EMPTY));
            site.upgrade();
        }
        ann.send(Bytes.of(3, 1));
        assertEquals(Bytes.of(6, 3), ann.read(2));
        ann.send(Bytes.of(4, 1));
        assertEquals(Bytes.of(6, 4), ann.read(2));
        return ann.expect(Site.PROMPT);
    }

    private Bytes download(String command, String answer, boolean checksums) {
        ann.send(command + "\r");
        assertEquals(Bytes.of(5, 1), ann.read(2));
        ann.send(Bytes.of(6, 1));
        assertTrue(ann.read(ann.read(2).at(1)).toLatin1().matches("[\\w.]+\0\\d+\0\\p{XDigit}{8}\0"));
        ann.connection().pause();
        ann.send(answer);
        site.upgrade();
        ann.connection().resume();
        List<Bytes> blocks = new ArrayList<>();
        for (Bytes start = ann.read(2); start.at(0) == 2; start = ann.read(2)) {
            Bytes block = ann.read(start.at(1));
            blocks.add(block);
            assertEquals(checksums ? Bytes.of(sum(block)) : Bytes.EMPTY, ann.read(checksums ? 1 : 0));
        }
        ann.send(Bytes.of(6, 3));
        assertEquals(Bytes.of(4, 1), ann.read(2));
        ann.send(Bytes.of(6, 4));
        ann.expect("File sent\r" + Site.PROMPT);
        return Bytes.join(blocks);
    }

    @Test
    void filesGoUpAndDownThroughUpgradesWithAndWithoutChecksums() {
        assertTrue(upload("PLAIN.BIN", FILE, false).contains("Saved as PLAIN.BIN"));
        upload("summed.bin", FILE, true);
        assertTrue(ask(ann, "W").matches("(?s).*PLAIN.BIN +40000 .*N0ANN\nsummed.bin.*"));
        assertEquals(FILE, download("YD summed.bin", "\u0006\u0002", false));
        assertEquals(FILE, download("yd plain.bin", "\u0006\u0006", true));
        assertEquals(FILE.slice(1234), download("YD plain.bin", "\u0015\tR\0" + "1234\0C\0", true));

        offer("third.bin", FILE.length(), "");
        ann.expect("File refused: the file area is full\r" + Site.PROMPT);
        assertEquals("That file is not yours to delete\n", ask(site.user("N0EVE"), "YZ plain.bin"));
        assertEquals("File deleted\n", ask(ann, "YZ plain.bin"));
    }

    @Test
    void aNameNeverChoosesAPath() throws IOException {
        Files.writeString(home.resolve("trellis.conf"), "secret");
        Files.writeString(
                Files.createDirectory(home.resolve("files")).resolve("read me.txt"),
                "Café\r\n",
                StandardCharsets.UTF_16);
        assertEquals("Café\n", ask(ann, "D read_me.txt"));
        for (String name :
                List.of("../trellis.conf", home.resolve("trellis.conf").toString(), "")) {
            assertEquals("There is no such file\n", ask(ann, "D " + name));
        }
        assertTrue(upload("../../../trellis.conf", Bytes.of(1), false).contains("Saved as trellis.conf"));
        assertEquals("secret", Files.readString(home.resolve("trellis.conf")));
        assertTrue(Files.exists(home.resolve("data/bbs/uploads/1.upload")));
        offer("C:\\READ ME.TXT", 1, "");
        ann.expect("File refused: there is a file of that name");
    }

    @Test
    void aDamagedUploadIsCancelledAndItsRestIsNoCommand() {
        offer("huge.bin", 60_001, "");
        ann.expect("File refused: the limit is 60000 bytes\r" + Site.PROMPT);
        offer("bad.bin", 100, "5C221880\0");
        ann.send(Bytes.of(2, 1, 7, 8));
        ann.expect("\u0018\u0013a checksum is wrong");
        ann.send("\rB\r");
        ann.expect("Transfer cancelled: a checksum is wrong\r" + Site.PROMPT);
        assertEquals("No files\n", ask(ann, "W"));
    }

    @Test
    void aDiskThatTakesNothingGivesNoAcknowledgement() throws IOException {
        Files.writeString(home.resolve("data"), "in the way of the folder");
        offer("one.bin", 1, "");
        ann.send(Bytes.of(2, 1, 7, 3, 1));
        assertEquals(Bytes.of(6, 2, 0x18), ann.read(3));
        ann.expect("the disk is full or failing");
    }

    @Test
    void anAttachmentCanBeDownloadedAndATerminalWithNoYappGetsOut() throws Exception {
        site.mail.post(Letter.from(MailAddress.parse("N0BOB"), Instant.EPOCH)
                .to(MailAddress.parse("N0ANN"))
                .attach("../form.xml", FILE)
                .build());
        assertTrue(ask(ann, "R 1").contains("YA 1 1 downloads it"));
        assertEquals(FILE, download("YA 1 1", "\u0006\u0002", false));
        assertTrue(ask(ann, "YA 1", "what?").endsWith("Transfer cancelled: that is not YAPP\n"));
    }
}
