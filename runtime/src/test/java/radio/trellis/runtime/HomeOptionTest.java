package radio.trellis.runtime;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;

class HomeOptionTest {
    @Test
    void theVariableWinsUnlessItIsEmpty() {
        assertEquals(Path.of("/srv/node"), HomeOption.usual(Map.of("TRELLIS_HOME", "/srv/node"), "Linux", "/u"));
        assertEquals(Path.of("/u/.local/share/trellis"), HomeOption.usual(Map.of("TRELLIS_HOME", ""), "Linux", "/u"));
    }

    @Test
    void eachSystemHasItsUsualPlace() {
        assertEquals(Path.of("/x/trellis"), HomeOption.usual(Map.of("XDG_DATA_HOME", "/x"), "Linux", "/u"));
        assertEquals(Path.of("/h/.local/share/trellis"), HomeOption.usual(Map.of("HOME", "/h"), "FreeBSD", "/u"));
        assertEquals(Path.of("/u/Library/Application Support/Trellis"), HomeOption.usual(Map.of(), "Mac OS X", "/u"));
        assertEquals(Path.of("/a/Trellis"), HomeOption.usual(Map.of("APPDATA", "/a"), "Windows 11", "/u"));
    }
}
