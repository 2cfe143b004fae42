package radio.trellis.application.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import radio.trellis.testkit.Checks;

class SettingsTest {
    @Test
    void aProgramWithNoArgumentsMayHaveSpacesInItsPath(@TempDir Path folder) throws IOException {
        String program = Files.createFile(folder.resolve("my game")).toString();
        assertEquals(List.of(program), Settings.words(program));
        assertEquals(List.of(program, "-q"), Settings.words('"' + program + "\" -q"));
    }

    @Test
    void anEmptyCommandIsNoCommand() {
        assertEquals(
                List.of("command: give either 'address = tcp:HOST:PORT' or 'command = PROGRAM'"),
                Checks.problems(new ApplicationCheck(), "[application game]\ncommand ="));
    }
}
