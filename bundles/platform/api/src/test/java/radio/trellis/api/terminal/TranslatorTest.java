package radio.trellis.api.terminal;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.service.State;

class TranslatorTest {
    @Property(seed = "1", tries = 300)
    void telnetReturnsWhatItWasGivenHoweverItIsCutAndHandedOver(
            @ForAll("text") String text, @ForAll @IntRange(min = 1, max = 5) int piece) {
        Bytes wire = new Translator(Dialect.TELNET).toHost(Bytes.latin1(text));
        Translator reader = new Translator(Dialect.TELNET);
        List<Bytes> read = new ArrayList<>();
        for (int from = 0; from < wire.length(); from += piece) {
            read.add(reader.toAir(wire.slice(from, Math.min(wire.length(), from + piece)), read::add));
            reader = Translator.restore(reader.save());
        }
        assertEquals(text.replaceAll("\r?\n", "\r"), Bytes.join(read).toLatin1());
    }

    @Property(seed = "2", tries = 300)
    void linesDoNotDependOnHowTheStreamIsCutOrHandedOver(
            @ForAll("text") String text, @ForAll @IntRange(min = 1, max = 5) int piece) {
        String typed = text.replace("\0", "") + "\r";
        LineReader reader = new LineReader(1000);
        List<String> lines = new ArrayList<>();
        for (int from = 0; from < typed.length(); from += piece) {
            reader.add(Bytes.latin1(typed.substring(from, Math.min(typed.length(), from + piece))));
            State saved = reader.save();
            reader = new LineReader(1000);
            reader.restore(saved);
            for (Optional<LineReader.Line> line = reader.next(); line.isPresent(); line = reader.next()) {
                lines.add(line.get().bytes().toLatin1());
            }
        }
        assertEquals(typed.lines().toList(), lines);
    }

    @Test
    void telnetDeclinesOptionsAndNeverAnswersARefusal() {
        List<Bytes> answers = new ArrayList<>();
        Bytes text = new Translator(Dialect.TELNET)
                .toAir(Bytes.hex("61 fffd18 fffb1f fffe01 fffc03 fff1 fffa1f00ffff00fff0 62 0d00 63"), answers::add);
        assertEquals("ab\rc", text.toLatin1());
        assertEquals(Bytes.hex("fffc18 fffe1f"), Bytes.join(answers));
    }

    @Test
    void aLateLineFeedIsDataOnlyOnARawStream() {
        List<String> passed = new ArrayList<>();
        for (Dialect dialect : List.of(Dialect.RAW, Dialect.LF)) {
            Translator translator = new Translator(dialect);
            translator.skipLineFeed();
            translator.stopSkippingLineFeed();
            passed.add(translator.toHost(Bytes.latin1("\na")).toLatin1());
        }
        assertEquals(List.of("\na", "a"), passed);
    }

    @Provide
    Arbitrary<String> text() {
        return Arbitraries.strings()
                .withChars("a\r\n\0\u00ff\u00fd\u00fa\u00f0")
                .ofMaxLength(40);
    }
}
