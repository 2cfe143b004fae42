package radio.trellis.shell.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.io.InputStream;
import java.io.OutputStream;
import java.util.List;
import java.util.Set;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.apache.felix.gogo.runtime.CommandProcessorImpl;
import org.apache.felix.service.command.CommandSession;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import radio.trellis.shell.wire.Words;

class StatementTest {
    public static final class Probe {
        public List<String> all(String... words) {
            return List.of(words);
        }

        public int twice(int number) {
            return 2 * number;
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "ax25:vhf/N0BBS?via=A,B&from=C",
                "N0NOD-7",
                "007",
                "1e3",
                "1d",
                "-0",
                "+5",
                "1.50",
                "null",
                "NaN",
                "true",
                "#HILL",
                "50%",
                "it's",
                "a=b",
                "{a,b}",
                "*.jar",
                "~",
                "N0A>APRS",
                "&",
                "C:\\x\\u.jar",
                "//x",
                "pa$word",
                "$5",
                "$unset",
                "tcp:[::1]:8772",
                ":-)",
                "99999999999999999999"
            })
    void aBareWordArrivesAsTyped(String word) throws Exception {
        assertEquals(List.of(word, "x", word), run("all " + word + " x " + word));
    }

    @Test
    void quotesKeepAPhraseWhole() throws Exception {
        assertEquals(
                List.of("costs $5; 50% | off", "say \"hi\"", ""), run("all \"costs $5; 50% | off\" 'say \"hi\"' \"\""));
    }

    @Test
    void gogosOwnSyntaxStillWorks() throws Exception {
        assertEquals(List.of("28", "a"), run("n = (twice 007); all (twice $n) a"));
    }

    @Test
    void anOpenQuoteIsRefused() {
        assertThrows(IllegalArgumentException.class, () -> Statement.split("all \"open"));
    }

    @Property(seed = "7", tries = 300)
    void anyWordSurvivesQuoting(@ForAll("awkward") String word) throws Exception {
        assertEquals(List.of(word), run("all " + Words.quote(word)));
    }

    @Provide
    Arbitrary<String> awkward() {
        return Arbitraries.strings()
                .withChars("a0u1.e-= \t\n'\"\\$%&|;<>(){}[]#*?~/é")
                .ofMaxLength(8);
    }

    private static Object run(String line) throws Exception {
        CommandProcessorImpl gogo = new CommandProcessorImpl();
        gogo.addCommand("test", new Probe());
        try (CommandSession session = gogo.createSession(
                InputStream.nullInputStream(), OutputStream.nullOutputStream(), OutputStream.nullOutputStream())) {
            Object result = "";
            for (List<Words.Word> words : Statement.split(line)) {
                result = session.execute(
                        Statement.of(words, name -> name, Set.of("n")).source());
            }
            return result;
        }
    }
}
