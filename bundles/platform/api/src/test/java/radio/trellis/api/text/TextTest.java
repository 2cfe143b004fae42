package radio.trellis.api.text;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.nio.charset.Charset;
import java.util.List;
import org.junit.jupiter.api.Test;
import radio.trellis.api.common.Bytes;

class TextTest {
    private static final String TEXT = "[node]\ncall = N0NOD ; Z\u00fcrich\n";

    @Test
    void aLineInACodePageLeavesTheOthersUtf8() {
        assertEquals("é\né", TextFiles.decode(Bytes.of(0xC3, 0xA9, '\n', 0xE9)));
    }

    @Test
    void aFileReadsTheSameHoweverItWasSaved() {
        for (String charset : List.of("UTF-8", "UTF-16LE", "UTF-16BE", "windows-1252")) {
            for (String lineEnd : List.of("\n", "\r\n", "\r")) {
                String saved = TEXT.replace("\n", lineEnd);
                assertEquals(TEXT, decode(saved, charset), charset);
                if (charset.startsWith("UTF")) {
                    assertEquals(TEXT, decode("\uFEFF" + saved, charset), charset + " with a mark");
                }
            }
        }
    }

    @Test
    void textFromTheAirCannotDriveATerminal() {
        assertEquals("a<0x1b>[2J<0x0d>", AirText.display(Bytes.latin1("a\u001b[2J\r")));
        assertEquals("<0x8d>x", AirText.display(Bytes.of(0x8D, 'x')));
        assertEquals("Z\u00fcrich<0x202e><0x9b>", AirText.display(Bytes.utf8("Z\u00fcrich\u202e\u009b")));
    }

    @Test
    void aTableAlignsAndEscapesItsCells() {
        Table table = new Table("Call", "Text").add("N0NOD-15", "a\nb");

        assertEquals(List.of("Call      Text", "N0NOD-15  a<0x0a>b"), table.lines());
    }

    private static String decode(String text, String charset) {
        return TextFiles.decode(Bytes.copyOf(text.getBytes(Charset.forName(charset))));
    }

    @Test
    void aLongRunOfLineEndsIsDecodedInOnePass() {
        String returns = "\r".repeat(1_000_000);
        assertEquals(
                "\u00e9" + "\n".repeat(1_000_000) + "a\n",
                TextFiles.decode(Bytes.latin1("\u00e9" + returns + "a\r\r\n")));
    }
}
