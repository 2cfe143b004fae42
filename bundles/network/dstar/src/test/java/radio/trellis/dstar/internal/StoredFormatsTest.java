package radio.trellis.dstar.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import radio.trellis.dstar.internal.control.ServerKey;
import radio.trellis.dstar.internal.reflector.ReflectorSettings;
import radio.trellis.testkit.Simulation;

class StoredFormatsTest {
    /** Made for this test: it has never guarded anything. */
    private static final Path SAMPLE = Path.of("src/test/resources/formats/dstar-reflector-1.key");

    private final Simulation world = new Simulation(1);

    @Test
    void aKeyOfVersionOneStillServesItsTickets() throws IOException {
        Hub hub = new Hub(world, "N0REF", 30100, ReflectorSettings.DECENTRALISED);
        hub.fail();
        Files.write(hub.home.data().resolve("dstar-reflector.key"), Files.readAllBytes(SAMPLE));
        hub.restart();
        assertEquals("7d4bb47d8d56bb189355505766f278385465080c414907586ba050e4c1ef26cd", hub.fingerprint());
        assertTrue(hub.enrol(new Hilltop(world, "N0RPT", 20010)).links().contains("registered"));
    }

    @Test
    void aNewKeyIsForItsOwnerAloneAndIsKept(@TempDir Path folder) throws IOException {
        Path file = folder.resolve("key");
        assertEquals(ServerKey.load(file).fingerprint(), ServerKey.load(file).fingerprint());
        assertEquals("rw-------", PosixFilePermissions.toString(Files.getPosixFilePermissions(file)));
        assertEquals(Files.readAllLines(SAMPLE).get(0), Files.readAllLines(file).get(0));
    }

    @Test
    void aNewerOrDamagedKeyIsRefusedAndLeftAlone(@TempDir Path folder) throws IOException {
        Path file = folder.resolve("key");
        for (Map.Entry<String, String> each : Map.of(
                        Files.readString(SAMPLE).replace("key 1", "key 2"), "is from a newer Trellis", "", "is damaged")
                .entrySet()) {
            Files.writeString(file, each.getKey());
            String refusal = String.valueOf(assertThrows(IllegalStateException.class, () -> ServerKey.load(file))
                    .getMessage());
            assertTrue(refusal.contains(each.getValue()), refusal);
            assertEquals(each.getKey(), Files.readString(file));
        }
    }
}
