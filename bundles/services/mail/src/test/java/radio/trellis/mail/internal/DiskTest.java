package radio.trellis.mail.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;
import static radio.trellis.mail.internal.Office.letter;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.mail.Folder;
import radio.trellis.api.mail.Letter;
import radio.trellis.api.mail.MailRefusedException;
import radio.trellis.api.text.TextFiles;
import radio.trellis.mail.internal.route.Directory;
import radio.trellis.mail.internal.store.Database;
import radio.trellis.testkit.Limit;

/** What the store does to its disk, and what a full one does to the store. */
class DiskTest {
    private static final Letter.Builder LARGE =
            letter("N0USR", "Q2USR").attach("file", Bytes.copyOf(new byte[500_000]));

    /** Runs on a file system of 24 MiB. */
    static final class OnSmallDisk {
        public static void main(String[] arguments) throws IOException, MailRefusedException {
            Path disk = Path.of(arguments[0]);
            Office office = open(disk);
            assertEquals("the disk is full", postUntilRefused(office).reason());
            long stored = office.mail.count(Folder.ALL);

            Path filler = fill(disk);
            for (int i = 0; i < 500; i++) {
                office.mail.keepPartial("cut", Bytes.of(i));
            }
            office.mail.markRead(1, Office.address("Q2USR"));
            assertTrue(office.mail.remove(Folder.ALL, 2));
            office.stop();

            fill(disk);
            Office restarted = open(disk);
            assertEquals(stored - 1, restarted.mail.count(Folder.ALL));
            assertEquals(
                    List.of("READ"), restarted.states(restarted.mail.find(1).orElseThrow()));
            assertTrue(postUntilRefused(restarted).isTemporary());
            assertEquals(
                    List.of(),
                    restarted.mail.withStore(store -> store.database().damage()));

            Files.delete(filler);
            restarted.mail.list(Folder.ALL, 100).forEach(entry -> restarted.mail.remove(Folder.ALL, entry.number()));
            assertEquals(stored + 1, restarted.post(LARGE).number());
        }

        private static MailRefusedException postUntilRefused(Office office) {
            return assertThrows(MailRefusedException.class, () -> {
                for (int i = 0; i < 100; i++) {
                    office.post(LARGE);
                }
            });
        }

        private static Path fill(Path disk) {
            Path filler = disk.resolve("filler");
            assertThrows(
                    IOException.class,
                    () -> Files.write(
                            filler, new byte[25 << 20], StandardOpenOption.CREATE, StandardOpenOption.APPEND));
            return filler;
        }
    }

    @Test
    @EnabledOnOs(OS.LINUX)
    @Limit("mail: Room left on the disk")
    void aReallyFullDiskRefusesNewMailAndKeepsTheOld(@TempDir Path folder) throws IOException, InterruptedException {
        assumeTrue(onSmallDisk(folder, "true").waitFor() == 0, "no file system can be mounted here");
        Process run = onSmallDisk(
                folder,
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-cp",
                System.getProperty("java.class.path"),
                OnSmallDisk.class.getName(),
                folder.toString());
        String output = new String(run.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        assertEquals(0, run.waitFor(), output);
    }

    @Test
    void anIdleStoreWritesNothing(@TempDir Path folder) throws IOException, MailRefusedException {
        Office office = open(folder);
        office.post(letter("N0USR", "Q2USR"));
        office.world.runFor(Duration.ofMinutes(5));
        Bytes before = TextFiles.readBytes(log(folder));
        office.world.runFor(Duration.ofDays(30));
        assertTrue(before.equals(TextFiles.readBytes(log(folder))), "the log has changed");
        office.stop();
    }

    @Test
    void theLogStaysShortAndDeletedMailGivesItsRoomBack(@TempDir Path folder) throws IOException, MailRefusedException {
        Office office = open(folder);
        Path file = folder.resolve(Database.FILE);
        for (int i = 0; i < 40; i++) {
            office.post(LARGE);
            assertTrue(Files.size(log(folder)) < 5 << 20);
        }
        assertTrue(Files.size(file) > 15 << 20);
        office.mail.list(Folder.ALL, 39).forEach(entry -> office.mail.remove(Folder.ALL, entry.number()));
        office.world.runFor(Duration.ofHours(2));
        assertTrue(Files.size(file) < 5 << 20, Files.size(file) + " bytes");
        assertEquals(
                LARGE.build().attachments(), office.mail.read(1).orElseThrow().attachments());
        office.stop();
    }

    private static Process onSmallDisk(Path folder, String... command) throws IOException {
        ProcessBuilder builder = new ProcessBuilder(
                "unshare",
                "--mount",
                "--map-root-user",
                "sh",
                "-c",
                "mount -t tmpfs -o size=24m none \"$0\" && exec \"$@\"",
                folder.toString());
        builder.command().addAll(List.of(command));
        return builder.redirectErrorStream(true).start();
    }

    private static Path log(Path folder) {
        return folder.resolve(Database.FILE + "-wal");
    }

    private static Office open(Path folder) {
        return new Office(Office.settings().in(folder), Directory.of());
    }
}
