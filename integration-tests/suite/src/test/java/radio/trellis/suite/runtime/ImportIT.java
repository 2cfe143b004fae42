package radio.trellis.suite.runtime;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import radio.trellis.suite.harness.Product;
import radio.trellis.suite.harness.Program;
import radio.trellis.suite.harness.TestBed;

/** Each sample has its expected result beside it: NAME.out is the configuration, and NAME.err the report. */
class ImportIT {
    private static final Path SAMPLES = Product.root().resolve("integration-tests/suite/src/test/resources/import");

    @RegisterExtension
    final TestBed bed = new TestBed();

    @Test
    void digiplexIsWrittenIntoAHomeWithItsRoutesAndTexts() throws IOException {
        Path home = bed.folder("h").resolve("new");
        String[] command = {
            "import",
            "--write",
            "--home",
            home.toString(),
            SAMPLES.resolve("digiplex/DIGIPLEX.INI").toString()
        };
        Program first = bed.trellis(command);
        assertEquals(0, first.awaitExit());

        Path file = home.resolve("trellis.conf");
        assertEquals(expected("digiplex.out"), Files.readString(file));
        assertEquals(expected("digiplex.err"), first.output().replaceAll("Wrote .*\n", ""));
        assertEquals("rw-------", PosixFilePermissions.toString(Files.getPosixFilePermissions(file)));
        assertEquals("Welcome to the hill.\n", Files.readString(home.resolve("text/welcome.txt")));
        assertEquals("This is 70 cm.\n", Files.readString(home.resolve("text/welcome-p2.txt")));
        assertEquals(0, bed.trellis("check", "--home", home.toString()).awaitExit());

        Files.writeString(file, "mine");
        assertEquals(1, bed.trellis(command).awaitOutput("nothing was written").awaitExit());
        assertEquals("mine", Files.readString(file));
    }

    @Test
    void bpqSavedByNotepadIsConverted() throws IOException {
        Path saved = bed.folder("old").resolve("bpq32.cfg");
        Files.writeString(saved, "\uFEFF" + expected("bpq32.cfg").replace("\n", "\r\n"), StandardCharsets.UTF_16LE);
        convert(saved, "bpq32");
    }

    @Test
    void direWolfInAWindowsCodePageIsConvertedWithANote() throws IOException {
        Path saved = bed.folder("old").resolve("direwolf.conf");
        Files.writeString(saved, expected("direwolf.conf") + "# café", StandardCharsets.ISO_8859_1);
        convert(saved, "direwolf");
    }

    @Test
    void aprxWithNoPasscodeFailsTheCheckOnlyAtThePlaceholder() throws IOException {
        Path result = convert(SAMPLES.resolve("aprx.conf"), "aprx");
        int marked = Files.readAllLines(result).indexOf("passcode = -1 ; FILL IN") + 1;
        Program check = check(result);
        assertEquals(1, check.awaitExit());
        assertEquals(1, check.output().lines().count());
        assertTrue(check.output().startsWith(result + ":" + marked + ": passcode"), check.output());
    }

    private Path convert(Path file, String name) throws IOException {
        Path folder = bed.folder(name);
        Path result = folder.resolve("out");
        Program program = bed.start(
                "import", redirected(Product.command("import", "--home", folder.toString(), file.toString()), result));
        assertEquals(0, program.awaitExit());
        assertEquals(expected(name + ".out"), Files.readString(result));
        assertEquals(expected(name + ".err"), program.output());
        assertFalse(Pattern.compile("(?i)hush|31999").matcher(program.output()).find(), "a secret is shown");
        return result;
    }

    /** Through a shell, since the bed joins the two streams of what it starts. */
    private static ProcessBuilder redirected(ProcessBuilder builder, Path output) {
        builder.environment().put("OUTPUT", output.toString());
        return builder.command(
                Stream.concat(Stream.of("sh", "-c", "exec \"$@\" >\"$OUTPUT\"", "sh"), builder.command().stream())
                        .toList());
    }

    private Program check(Path file) {
        return bed.trellis("check", "--home", bed.folder("empty").toString(), file.toString());
    }

    private static String expected(String name) throws IOException {
        return Files.readString(SAMPLES.resolve(name));
    }
}
