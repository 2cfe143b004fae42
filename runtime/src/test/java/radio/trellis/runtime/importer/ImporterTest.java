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
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What needs no real check. {@code ImportIT} has whole files. */
class ImporterTest {
    private static final String BPQ = "NODECALL=N0NOD\n";

    /** A check that refuses each line holding a word, and quotes the word. */
    private static Importer.Check refusing(String word) {
        return text -> {
            List<String> lines = text.lines().toList();
            return IntStream.range(0, lines.size())
                    .filter(index -> lines.get(index).contains(word))
                    .mapToObj(index -> (index + 1) + ": '" + word + "' is wrong")
                    .toList();
        };
    }

    @Test
    void anUnknownSettingIsReportedInEveryPartOfEveryFormat(@TempDir Path folder) throws IOException {
        for (String before : List.of(
                BPQ,
                BPQ + "PORT\nTYPE=ASYNC\n",
                BPQ + "PORT\nDRIVER=Telnet\nCONFIG\n",
                BPQ + "TNCPORT\n",
                BPQ + "IPGATEWAY\n",
                BPQ + "ROUTES:\n",
                BPQ + "APRSDIGI\n",
                "[DIGIPLEX]\n",
                "[DIGIPLEX]\n[MINE]\n",
                "[INTERFACE]\n",
                "MYCALL N0NOD\n",
                "<aprsis>\n",
                "<aprsis>\n<mine>\n")) {
            for (String setting : List.of("NOVEL=hush", "novel hush", "hush")) {
                String report =
                        String.join("\n", convert(folder, before + setting).report());
                assertTrue(
                        report.matches("(?s).*old:" + (before.lines().count() + 1) + ": (\\w+: )?not carried over.*"),
                        before + report);
                assertFalse(Words.upper(report).contains("HUSH"), before + report);
            }
        }
    }

    @Test
    void theWebPageKeepsItsPortAndItsSysop(@TempDir Path folder) throws IOException {
        assertTrue(convert(folder, "[DIGIPLEX]\n[HTTP]\nENABLED=YES\nPORT=8019\nSYSOP=Club\nQTH=Hill,Vale")
                .configuration()
                .endsWith("[web]\nlisten = 127.0.0.1:8019\nsysop = Club\nlocation = Hill,Vale\n"));
    }

    @Test
    void quotesAndCommentsRoundAnIniValueAreDropped(@TempDir Path folder) throws IOException {
        assertTrue(convert(folder, "[digiplex]\nCallsign = \"n0nod\"  # ours\n[Router]\nALIAS=HILL ; too")
                .configuration()
                .endsWith("call = N0NOD\nalias = HILL\n"));
    }

    @Test
    void aPlaceholderCallIsKeptAndPointedAt(@TempDir Path folder) throws IOException {
        Importer.Result result = convert(folder, "NODECALL=YOURCALL-7", refusing("YOURCALL-7"));
        assertEquals(
                "call = YOURCALL-7 ; FILL IN",
                result.configuration().lines().toList().get(3));
        assertEquals(List.of("line 4, [node] 'YOURCALL-7' is wrong"), result.toFillIn());
    }

    @Test
    void aRefusedItemLeavesTheRestOfItsList(@TempDir Path folder) throws IOException {
        Importer.Result result = convert(
                folder,
                BPQ + "PORT\nDRIVER=BPQAXIP\nCONFIG\nMAP BAD! a UDP 1 B\nMAP N0FAR b UDP 2 B\n",
                refusing("BAD!"));
        assertTrue(result.configuration().contains("peers = N0FAR@b:2\n"));
        assertEquals(List.of("old:5: MAP: not carried over: 'BAD!' is wrong"), result.report());
    }

    @Test
    void aRefusedPasswordIsNotShown(@TempDir Path folder) throws IOException {
        assertEquals(
                List.of("old:2: PASSWORD: not carried over: sysop-password: this value cannot be used"),
                convert(folder, BPQ + "PASSWORD=hush a long one", refusing("hush"))
                        .report());
    }

    @Test
    void aTextWithNoEndDoesNotSwallowPasswords(@TempDir Path folder) throws IOException {
        for (String end : List.of("", "***\n")) {
            Importer.Result result = convert(folder, BPQ + "CTEXT:\nHello\nPASSWORD=hush\n" + end);
            assertEquals(Map.of(), result.texts());
            assertTrue(result.report().get(0).startsWith("old:2: CTEXT: not carried over"));
        }
    }

    @Test
    void aTextKeepsWhatLooksLikeCommentsAfterItsFirstLine(@TempDir Path folder) throws IOException {
        assertEquals(
                Map.of("info.txt", "Hi\n\n/* a; b\nPort 1\n"),
                convert(folder, BPQ + "INFOMSG:\n  Hi ; all\n\n/* a; b\nPort 1\n***\n")
                        .texts());
    }

    @Test
    void includesAreFollowed(@TempDir Path folder) throws IOException {
        Files.writeString(folder.resolve("More.cfg"), "NODEALIAS=HILL");
        assertTrue(convert(folder, BPQ + "#include C:\\BPQ\\more.cfg")
                .configuration()
                .contains("alias = HILL"));
    }

    @Test
    void anotherKindOfFileIsRefused(@TempDir Path folder) {
        IOException refusal = assertThrows(IOException.class, () -> convert(folder, "[node]\ncall = N0NOD"));
        assertTrue(String.valueOf(refusal.getMessage()).contains("does not look like"));
    }

    @Test
    void noMixOfKeywordsAndRubbishCrashes(@TempDir Path folder) throws IOException {
        List<String> pieces =
                List.of(("PORT|ENDPORT|CONFIG|TYPE=ASYNC|DRIVER=BPQAXIP|DRIVER=Telnet|MAP|UDP|USER=|ROUTES:|***"
                                + "|APPLICATION|APRSDIGI|APRSPATH|CTEXT:|[INTERFACE]|[CLI.ALIAS]|[BEACON]|DIGIPEAT|PBEACON|CHANNEL"
                                + "|IGSERVER|IGLOGIN|lat=|<interface>|<source>|<digipeater>|</a>|<beacon>|beacon|tcp-device|KISS"
                                + "|0|1|99999999999|a=1,|,|=|\"|\\|;|:|$mycall")
                        .split("\\|", -1));
        Random random = new Random(1);
        for (int round = 0; round < 400; round++) {
            String text = random.ints(120, 0, pieces.size())
                    .mapToObj(index -> pieces.get(index) + (random.nextBoolean() ? "\n" : " "))
                    .collect(Collectors.joining());
            Importer importer = new Importer(
                    folder.resolve("old"), Optional.of(Importer.Program.values()[round % 4]), unused -> text);
            assertFalse(importer.finish(unused -> List.of(), true).report().isEmpty(), text);
        }
    }
}
