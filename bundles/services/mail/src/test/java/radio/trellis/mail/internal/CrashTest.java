package radio.trellis.mail.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.mail.Folder;
import radio.trellis.api.mail.Letter;
import radio.trellis.api.mail.MailRefusedException;
import radio.trellis.mail.internal.route.Directory;

/** A real process with a real file. {@code -Dtrellis.kills=200} makes the long run. */
@EnabledOnOs({OS.LINUX, OS.MAC})
class CrashTest {
    private static final int KILLS = Integer.getInteger("trellis.kills", 3);

    /** Posts the next message, says its number once that returns, and goes on until it is killed or refused. */
    static final class Poster {
        public static void main(String[] arguments) throws MailRefusedException {
            Office office = open(Path.of(arguments[0]));
            for (long next = office.mail.count(Folder.ALL) + 1; ; next++) {
                try {
                    System.out.println(
                            office.mail.post(numbered(next)).orElseThrow().number());
                } catch (MailRefusedException e) {
                    // Still readable, and the refused message has left no trace.
                    boolean usable = office.mail.read(next - 1).equals(Optional.of(numbered(next - 1)))
                            && !office.mail.knows(numbered(next).id());
                    System.out.println(e.reason() + ", temporary " + e.isTemporary() + ", usable " + usable);
                    Runtime.getRuntime().halt(0);
                }
            }
        }
    }

    @Test
    void killingLosesNothingThatWasAcknowledged(@TempDir Path folder) throws IOException, InterruptedException {
        Random random = new Random(1);
        for (int kill = 0; kill < KILLS; kill++) {
            Process poster = start(folder, "unlimited");
            try (BufferedReader output = poster.inputReader()) {
                String acknowledged = "";
                for (int wanted = 1 + random.nextInt(20); wanted > 0; wanted--) {
                    acknowledged = output.readLine();
                }
                poster.waitFor(random.nextInt(8), TimeUnit.MILLISECONDS);
                poster.toHandle().destroyForcibly();
                poster.waitFor();
                assertWhole(folder, Long.parseLong(output.lines().reduce(acknowledged, (earlier, later) -> later)));
            } finally {
                poster.destroyForcibly();
            }
        }
    }

    @Test
    void aDiskThatTakesNoMoreIsRefusedAloud(@TempDir Path folder) throws IOException, MailRefusedException {
        List<String> lines;
        try (BufferedReader output = start(folder, "5000").inputReader()) {
            lines = output.lines().toList();
        }
        assertEquals(
                "the mail store cannot write: its disk is full or failing, temporary true, usable true",
                lines.get(lines.size() - 1));
        long acknowledged = Long.parseLong(lines.get(lines.size() - 2));
        assertWhole(folder, acknowledged);
        Office again = open(folder);
        assertTrue(again.mail.post(numbered(acknowledged + 1)).isPresent());
        again.stop();
    }

    private static void assertWhole(Path folder, long acknowledged) {
        Office office = open(folder);
        long stored = office.mail.count(Folder.ALL);
        assertTrue(stored == acknowledged || stored == acknowledged + 1, stored + " after " + acknowledged);
        assertEquals(stored, office.count(Folder.Kind.INBOX, "Q2USR"));
        for (long number = 1; number <= stored; number++) {
            assertEquals(Optional.of(numbered(number)), office.mail.read(number));
        }
        assertEquals(List.of(), office.mail.withStore(store -> store.database().damage()));
        office.stop();
    }

    private static Process start(Path folder, String fileSizeLimit) throws IOException {
        return new ProcessBuilder(
                        "sh",
                        "-c",
                        "ulimit -f " + fileSizeLimit + " && exec \"$@\"",
                        "sh",
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-XX:TieredStopAtLevel=1",
                        "-XX:+UseSerialGC",
                        "-XX:-UsePerfData",
                        "-Djava.io.tmpdir=" + folder,
                        "-cp",
                        System.getProperty("java.class.path"),
                        Poster.class.getName(),
                        folder.toString())
                .redirectError(folder.resolve("errors").toFile())
                .start();
    }

    private static Office open(Path folder) {
        return new Office(Office.settings().in(folder), Directory.of());
    }

    private static Letter numbered(long number) {
        byte[] content = new byte[number % 10 == 0 ? 40_000 : 2_000];
        new Random(number).nextBytes(content);
        return Office.letter("N0USR", "Q2USR")
                .id("M" + number)
                .attach("file", Bytes.copyOf(content))
                .build();
    }
}
