package radio.trellis.prompt.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.OptionalInt;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import radio.trellis.api.service.Home;

class StoredFormatsTest {
    private final OneTimeCodes codes;
    private final Path file;

    StoredFormatsTest(@TempDir Path folder) throws IOException {
        Home home = new Home(folder);
        codes = new OneTimeCodes(home);
        file = Files.writeString(
                Files.createDirectories(home.data()).resolve("prompt-codes"), sample("prompt-codes-1"));
    }

    /** The first code of the sample has been spent. */
    @Test
    void everyCodeOfTheSampleWorksInItsTurn() throws IOException {
        List<String> printed = sample("prompt-codes-1.printed").lines().toList();
        assertFalse(codes.spend(1, printed.get(0)));

        for (int number = 2; number <= 30; number++) {
            assertEquals(OptionalInt.of(number), codes.next());
            assertTrue(codes.spend(number, printed.get(number - 1)));
        }

        assertEquals(OptionalInt.empty(), codes.next());
    }

    @Test
    void aNewerVersionIsRefusedAndLeftAsItIs() throws IOException {
        String newer = Files.readString(file).replace("codes 1", "codes 2");
        Files.writeString(file, newer);
        String code = sample("prompt-codes-1.printed").lines().toList().get(1);

        assertTrue(assertThrows(IOException.class, () -> codes.spend(2, code))
                .getMessage()
                .contains("a newer Trellis"));
        assertEquals(newer, Files.readString(file));
    }

    private static String sample(String name) throws IOException {
        try (InputStream in = StoredFormatsTest.class.getResourceAsStream("/formats/" + name)) {
            return new String(in.readAllBytes(), StandardCharsets.UTF_8);
        }
    }
}
