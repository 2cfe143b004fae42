package radio.trellis.config.internal.ini;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Chars;
import net.jqwik.api.constraints.StringLength;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class IniTest {
    private static final Heading A = Heading.of("a");

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
        k = one two ; note      | one two           | [one two]
        k=a;b#c                 | a;b#c             | [a;b#c]
        k = #HIDE               | #HIDE             | [#HIDE]
        k = ; note              | ``                | []
        k = " a ; b, c ";note   | ` a ; b, c `      | [ a ; b, c ]
        k = "say ""hi"" now"    | say "hi" now      | [say "hi" now]
        k = a , b,, "c, d" ; e  | a , b,, "c, d"    | [a, b, c, d]
        k = 19" rack ; note     | 19" rack          | [19" rack]
        k = "my prog" -v ; note | "my prog" -v      | ["my prog" -v]
        k = C:\\tnc\\new        | C:\\tnc\\new      | [C:\\tnc\\new]
        """)
    void readsValuesAndLists(String line, String value, String items) {
        Entry entry =
                parse("[a] ; heading\n# comment\n" + line).get(0).entry("K").orElseThrow();

        assertEquals(value, entry.value());
        assertEquals(items, entry.items().toString());
        assertEquals(3, entry.line());
    }

    @Property(seed = "1", tries = 2000)
    void whatIsSetReadsBackAndTheRestIsKept(
            @ForAll @Chars({'a', ' ', '\t', ';', '#', '"', ',', '=', '\\', '[', '“'}) @StringLength(max = 8)
                    String value) {
        for (String old : List.of("k = old ; note", "k=", "k = ; note", "k = \"x\";note", "; none")) {
            String text = IniEditor.set("[a]\n" + old + "\n[b]\nk = other", A, "k", value);

            assertEquals(value, parse(text).get(0).entry("k").orElseThrow().value());
            assertTrue(text.endsWith("\n[b]\nk = other"));
            assertEquals(old.contains("note"), text.contains("note"));
        }
    }

    @Property(seed = "2", tries = 2000)
    void anyTextIsReadOrRefusedByLine(
            @ForAll @Chars({'a', ' ', '\n', ';', '"', ',', '=', '[', ']'}) @StringLength(max = 30) String text) {
        Problems problems = new Problems("f");
        IniParser.parse("[a]\nk=" + text, problems);

        long lines = text.chars().filter(character -> character == '\n').count() + 2;
        assertTrue(problems.outcome(List.of()).errors().stream()
                .allMatch(error -> error.line() >= 2 && error.line() <= lines));
    }

    @Test
    void editsLeaveTheNextSectionsCommentAlone() {
        String text = "[a]\nk = 1\n\n; about b\n[b]\n";

        assertEquals("[a]\nk = 1\nm = 2\n\n; about b\n[b]\n", IniEditor.set(text, A, "m", "2"));
        assertEquals("[a]\n\n; about b\n[b]\n", IniEditor.unset(text, A, "k"));
        assertEquals("\n; about b\n[b]\n", IniEditor.remove(text, A));
    }

    private static List<IniSection> parse(String text) {
        Problems problems = new Problems("f");
        List<IniSection> sections = IniParser.parse(text, problems);
        problems.outcome(List.of()).orThrow();
        return sections;
    }
}
