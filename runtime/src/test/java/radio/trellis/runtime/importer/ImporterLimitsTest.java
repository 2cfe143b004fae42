package radio.trellis.runtime.importer;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static radio.trellis.runtime.importer.Imports.convert;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import radio.trellis.testkit.Limit;

class ImporterLimitsTest {
    private static final String BPQ = "NODECALL=N0NOD\n";

    @Test
    @Limit("runtime: Files in one import")
    void aFileThatIncludesItselfIsRefused(@TempDir Path folder) {
        assertEquals("an import reads at most 200 files", refusal(folder, BPQ + "#include old"));
    }

    @Test
    @Limit("runtime: Files in one import")
    void anIncludedFileThatIsTooLargeIsRefused(@TempDir Path folder) throws IOException {
        Path more = Files.writeString(folder.resolve("more"), ";".repeat(1 << 20));
        assertEquals(List.of(), convert(folder, BPQ + "#include more").report());

        Files.writeString(more, ";".repeat((1 << 20) + 1));
        String refusal = refusal(folder, BPQ + "#include more");
        assertTrue(refusal.contains("limit"), refusal);
    }

    @Test
    @Limit("runtime: Settings in one import")
    void tooManySettingsAreRefused(@TempDir Path folder) throws IOException {
        String most = BPQ + "IDINTERVAL=1\n".repeat(Sources.MAX_SETTINGS - 1);
        assertEquals(Sources.MAX_SETTINGS - 2, convert(folder, most).report().size());
        assertTrue(refusal(folder, most + "T3=1").endsWith("at most 10000 settings"));
    }

    @Test
    @Limit("runtime: An imported port's number")
    void aPortWithTooHighANumberIsReported(@TempDir Path folder) throws IOException {
        assertTrue(convert(folder, "[INTERFACE]\na=64,N0NOD").configuration().contains("[port p64]"));
        for (String old : List.of("[INTERFACE]\na=65,N0NOD", BPQ + "PORT\nPORTNUM=65\nTYPE=ASYNC")) {
            Importer.Result result = convert(folder, old);
            assertFalse(result.configuration().contains("[port"));
            assertTrue(result.report().get(0).endsWith("from 1 to 64"), old);
        }
    }

    @Test
    @Limit("runtime: Refused values in one list of an import")
    void aListWithTooManyRefusedItemsEndsTheImport(@TempDir Path folder) throws IOException {
        // Like the node's own check, it names the first bad item of a list.
        Importer.Check check = text -> Pattern.compile("BAD\\d+")
                .matcher(text)
                .results()
                .limit(1)
                .map(bad -> text.substring(0, bad.start()).lines().count() + ": '" + bad.group() + "' is wrong")
                .toList();
        String most = BPQ + "PORT\nDRIVER=BPQAXIP\nCONFIG\n"
                + IntStream.range(0, 99)
                        .mapToObj(n -> "MAP BAD" + n + " host UDP 1 B\n")
                        .collect(Collectors.joining());
        assertEquals(99, convert(folder, most, check).report().size());
        assertThrows(IOException.class, () -> convert(folder, most + "MAP BAD99 host UDP 1 B", check));
    }

    private static String refusal(Path folder, String text) {
        return String.valueOf(
                assertThrows(IOException.class, () -> convert(folder, text)).getMessage());
    }
}
