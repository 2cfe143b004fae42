package radio.trellis.config.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import radio.trellis.api.service.Home;
import radio.trellis.testkit.Limit;

class ConfigLimitsTest {
    private static final String NODE = "[node]\ncall = N0NOD\n";

    @TempDir
    Path home;

    @Test
    @Limit("config: A file that the sysop writes")
    void aFileOverOneMebibyteIsRefused() throws IOException {
        String largest = NODE + ";".repeat((1 << 20) - NODE.length());

        assertEquals(List.of(), errors(largest));
        assertEquals(List.of("0: cannot be read: the file is larger than the limit of 1 MiB"), errors(largest + ";"));
    }

    @Test
    @Limit("config: Lines in `trellis.conf`")
    void tooManyLinesAreRefused() throws IOException {
        assertEquals(List.of(), errors(NODE + "\n".repeat(19_998)));
        assertEquals(
                List.of("20001: there are more lines than the limit of 20000"), errors(NODE + "\n".repeat(1_000_000)));
    }

    @Test
    @Limit("config: A line of `trellis.conf`")
    void aLineThatIsTooLongIsRefusedAndNotQuoted() throws IOException {
        assertEquals(List.of(), errors(NODE + "sysop-password=" + "x".repeat(8177)));
        assertEquals(
                List.of("3: the line is longer than the limit of 8192 characters"),
                errors(NODE + "sysop-password=" + "x".repeat(8178)));
    }

    @Test
    @Limit("config: Values and items of lists")
    void aFileFullOfListsIsRefused() throws IOException {
        assertEquals(
                List.of("104: there are more values and items of lists than the limit of 50000"),
                errors(NODE + ("[aprs]\nports=" + "a,".repeat(990) + "\n").repeat(500)));
    }

    @Test
    @Limit("config: Sections")
    void tooManySectionsAreRefused() throws IOException {
        assertEquals(List.of("501: there are more sections than the limit of 500"), errors("[a]\n".repeat(501)));
    }

    @Test
    @Limit("config: Errors shown")
    void errorsPastTheHundredthAreCounted() throws IOException {
        List<String> errors = errors(NODE
                + IntStream.range(0, 19_000).mapToObj(i -> "key" + i + "=1\n").collect(Collectors.joining()));

        assertEquals(List.of("0: 18900 more are not shown"), errors.subList(100, errors.size()));
    }

    private List<String> errors(String text) throws IOException {
        Files.writeString(new Home(home).configuration(), text);
        return new Configurator(new Home(home), new FakePlatform())
                .reload().errors().stream()
                        .map(error -> error.line() + ": " + error.message())
                        .toList();
    }
}
