package radio.trellis.bbs.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static radio.trellis.bbs.internal.Site.ask;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.service.Home;
import radio.trellis.testkit.Logs;
import radio.trellis.testkit.Terminal;

class StoredFormatsTest {
    private static final Path SAMPLES = Path.of("src/test/resources/formats");

    private final Path home;
    private final Path lastListed;
    private final Path upload;

    StoredFormatsTest(@TempDir Path home) throws IOException {
        this.home = home;
        this.upload = Files.createDirectories(home.resolve("data/bbs/uploads")).resolve("1.upload");
        this.lastListed = home.resolve("data/bbs/last-listed");
        Files.copy(SAMPLES.resolve("1.upload"), upload);
        Files.copy(SAMPLES.resolve("last-listed"), lastListed);
    }

    @Test
    void theSamplesOpenAndAreWhatIsStillWritten() throws IOException {
        Site site = new Site(home);
        Terminal ann = site.user("N0ANN");
        assertTrue(ask(ann, "W").matches("(?s).*\nnotes.txt +12 .* N0ANN\n"));
        assertEquals("Roads open.\n", ask(ann, "D notes.txt"));
        ask(ann, "SB ALL", "One", "/EX");
        assertTrue(ask(ann, "L").startsWith("No new messages"));

        Files.delete(upload);
        Files.delete(lastListed);
        site.upgrade();
        ask(ann, "L");
        site.upgrade();
        new FileArea(Settings.defaults(new Home(home))).add("notes.txt", "N0ANN", Bytes.utf8("Roads open.\n"));
        assertEquals(-1, Files.mismatch(SAMPLES.resolve("1.upload"), upload));
        assertEquals(-1, Files.mismatch(SAMPLES.resolve("last-listed"), lastListed));
    }

    @Test
    void newerFilesAreNamedInTheLogAndLeftAlone() throws IOException {
        String newerList = Files.readString(lastListed).replace("-1", "-2");
        String newerUpload = Files.readString(upload).replace("-1", "-2");
        Files.writeString(lastListed, newerList);
        Files.writeString(upload, newerUpload);
        List<String> log = Logs.during(() -> {
            Site site = new Site(home);
            Terminal ann = site.user("N0ANN");
            assertEquals("No files\n", ask(ann, "W"));
            ask(ann, "SB ALL", "One", "/EX");
            assertTrue(ask(ann, "L").contains("One"));
            site.upgrade();
        });
        for (String name : List.of("last-listed is not of the format", "1.upload is not offered")) {
            assertTrue(log.toString().contains(name), log.toString());
        }
        assertEquals(List.of(newerList, newerUpload), List.of(Files.readString(lastListed), Files.readString(upload)));
    }
}
