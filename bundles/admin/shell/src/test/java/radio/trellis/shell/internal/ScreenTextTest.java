package radio.trellis.shell.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import radio.trellis.api.common.Bytes;

class ScreenTextTest {
    @Test
    void everyLineEndBecomesOneLineFeed() {
        assertEquals("a\nb\nc\n\nd\n", show(Bytes.latin1("a\rb\r\nc\n\rd"), 4));
    }

    @Test
    void escapesAndBadBytesAreMadeVisible() {
        assertEquals("<0x1b>[2J<0x9b>\t<0xc3>\n", show(Bytes.latin1("\033[2J\u009b\t\u00c3"), 1));
    }

    @Test
    void aCharacterMayStraddleTwoFrames() {
        assertEquals("Привет\n", show(Bytes.utf8("Привет\r"), 3));
    }

    @Property(seed = "3", tries = 300)
    void noControlCharacterGetsThroughWhereverTheCutIs(@ForAll byte[] bytes, @ForAll @IntRange(max = 40) int cut) {
        String shown = show(Bytes.copyOf(bytes), Math.min(cut, bytes.length));
        assertEquals(show(Bytes.copyOf(bytes), 0), shown);
        assertTrue(shown.chars().noneMatch(c -> Character.isISOControl(c) && c != '\n' && c != '\t'));
    }

    private static String show(Bytes bytes, int cut) {
        ScreenText screen = new ScreenText();
        return screen.translate(bytes.slice(0, cut)) + screen.translate(bytes.slice(cut)) + screen.finish();
    }
}
