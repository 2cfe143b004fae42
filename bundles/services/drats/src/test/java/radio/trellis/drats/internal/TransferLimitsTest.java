package radio.trellis.drats.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.time.Instant;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.MalformedException;
import radio.trellis.api.common.Zlib;
import radio.trellis.api.mail.Letter;
import radio.trellis.api.mail.MailAddress;
import radio.trellis.api.mail.MailRefusedException;
import radio.trellis.drats.internal.message.Form;
import radio.trellis.drats.internal.message.Translator;
import radio.trellis.drats.internal.transfer.Progress;
import radio.trellis.drats.internal.transfer.TooLargeException;
import radio.trellis.drats.internal.wire.Job;
import radio.trellis.drats.internal.wire.Types;
import radio.trellis.testkit.Limit;
import radio.trellis.testkit.Simulation;

/** The limits of transfers, folders and forms. */
class TransferLimitsTest {
    private static final String NODE = "N0NOD";
    private static final int LARGEST = 4 << 20;

    private final Simulation world = new Simulation(1);
    private final Site site;
    private final Caller caller;

    TransferLimitsTest(@TempDir Path folder) {
        site = new Site(world, NODE, folder)
                .drats(Map.of("maxFile", LARGEST))
                .ratflector(Map.of())
                .start();
        caller = new Caller(site, "N0AAA");
    }

    private Path folder(String name) throws IOException {
        return Files.createDirectories(site.folder.resolve(name));
    }

    private List<Progress> transfers() {
        return site.station(own -> own.transfers().list());
    }

    private static Letter toLetter(Bytes xml) throws MalformedException {
        return new Translator(NODE)
                .toLetter(Form.parse(xml), "N0AAA", Instant.EPOCH, LARGEST)
                .letter();
    }

    @Test
    @Limit("drats: Transfers coming in")
    void fourComeFromOneStationAndSixteenInAll() {
        for (int station = 0; station < 5; station++) {
            Caller sender = new Caller(site, "Q" + station);
            assertEquals(
                    station < 4 ? 4 : 0,
                    IntStream.range(4, 9)
                            .filter(number -> sender.open(NODE, Types.NEW_FILE, number) != 0)
                            .count());
        }
    }

    @Test
    @Limit({"drats: Transfers going out", "drats: A transfer with no answer", "drats: Finished transfers listed"})
    void fewTransfersWaitAndNoneForEver() throws IOException, MalformedException {
        Files.writeString(folder("shared").resolve("plan"), "plan");
        for (int pull = 1; pull <= 5; pull++) {
            assertEquals(
                    pull == 5,
                    String.valueOf(caller.ask(NODE, new Job(Job.PULL_FILE, Map.of("fn", "plan")))
                                    .get("rc"))
                            .startsWith("Busy"));
        }
        IntStream.range(4, 16).forEach(n -> site.send("Q" + n, "x", Bytes.EMPTY));
        assertThrows(IllegalArgumentException.class, () -> site.send("Q16", "x", Bytes.EMPTY));
        world.runFor(Duration.ofHours(1));
        assertEquals(16 * 9, site.counter("retries"));

        caller.heard();
        caller.open(NODE, Types.NEW_FILE, 4);
        world.runFor(Duration.ofSeconds(179));
        assertFalse(site.progress(17).isOver());
        world.runFor(Duration.ofSeconds(1));
        assertEquals("failed: it went silent", site.progress(17).outcome());

        IntStream.rangeClosed(18, 51).forEach(n -> site.finish(site.send("Q1", "x", Bytes.EMPTY)));
        assertEquals(
                List.of(50, 2L), List.of(transfers().size(), transfers().get(0).id()));
    }

    @Test
    @Limit("drats: Transfers going out")
    void theLargestFileArrivesWhileTheQueueIsFull() {
        site.send("Q1", "x", Site.noise(LARGEST));
        site.send("Q2", "x", Site.noise(LARGEST - 2000));
        assertThrows(IllegalArgumentException.class, () -> site.send("Q3", "x", Site.noise(2000)));
        site.start();
        caller.heard();

        Bytes stream = Zlib.deflate(Site.noise(LARGEST));
        int session = caller.open(NODE, Types.NEW_FILE, 4);
        caller.offer(NODE, session, "big", stream.length());
        for (int from = 0; from < stream.length(); from += 14_000) {
            caller.send(
                    NODE,
                    session,
                    Types.DATA,
                    (1 + from / 14_000) % 256,
                    stream.slice(from, Math.min(stream.length(), from + 14_000)));
            world.settle();
        }
        assertEquals("complete: saved as big", site.progress(3).outcome());
    }

    @Test
    @Limit("drats: Blocks held out of order")
    void earlyBlocksAreNotAcknowledgedPastTheirRoom() {
        int session = caller.open(NODE, Types.NEW_FILE, 4);
        for (int number = 1; number <= 9; number++) {
            assertEquals(
                    number < 9 ? Bytes.of(number) : Bytes.EMPTY,
                    caller.block(NODE, session, number, Site.noise(8192)).get(0).body());
        }
    }

    @Test
    @Limit("drats: Unfinished files kept")
    void theOldestPartGoesButNeverOneInUseThoughTheClockWentBack() throws IOException {
        Bytes stream = Zlib.deflate(Site.noise(100));
        int session = caller.open(NODE, Types.NEW_FILE, 4);
        caller.offer(NODE, session, "slow", stream.length());
        caller.block(NODE, session, 1, stream.slice(0, 50));
        for (int n = 0; n <= 64; n++) {
            Files.setLastModifiedTime(
                    Files.createFile(folder("partial").resolve(n + ".v1")),
                    FileTime.from(Instant.now().plus(Duration.ofDays(200 + n))));
        }
        Path newer = Files.createFile(folder("partial").resolve("other.v2"));
        new Caller(site, "N0BBB").upload(NODE, Types.NEW_FILE, "quick", stream);
        caller.block(NODE, session, 2, stream.slice(50));

        assertEquals(List.of("quick", "slow"), site.receivedNames());
        assertFalse(Files.exists(newer.resolveSibling("0.v1")));
        assertTrue(Files.exists(newer.resolveSibling("1.v1")) && Files.exists(newer));
    }

    @Test
    @Limit("drats: Received files")
    void namesAreCutAndFilesAreCounted() throws IOException {
        for (int n = 1; n < 10_000; n++) {
            Files.createFile(folder("received").resolve("" + n));
        }
        Bytes stream = Zlib.deflate(Bytes.latin1("text"));
        caller.upload(NODE, Types.NEW_FILE, "x".repeat(97) + ".txt", stream);
        assertEquals("text", site.received("x".repeat(96) + ".txt").toLatin1());
        assertEquals(
                "Not taken: y: the folder of received files is full",
                caller.upload(NODE, Types.NEW_FILE, "y", stream).get(0).text());
    }

    @Test
    @Limit("drats: A listing")
    void listingsAreCut() throws IOException, MalformedException, MailRefusedException {
        site.withMail().start();
        for (int n = 0; n <= 100; n++) {
            Files.createFile(folder("shared").resolve("" + n));
        }
        for (int n = 0; n <= 20; n++) {
            site.mail()
                    .post(Letter.from(MailAddress.parse("N0BBB"), Instant.EPOCH)
                            .to(MailAddress.parse("ALL"))
                            .type(Letter.Type.BULLETIN)
                            .subject("News")
                            .build());
        }
        assertEquals(100, caller.ask(NODE, new Job(Job.LIST_FILES, Map.of())).size());
        assertEquals(20, caller.ask(NODE, new Job(Job.LIST_FORMS, Map.of())).size());
    }

    @Test
    @Limit("drats: A form")
    void aFormIsBoundedInEveryWay() throws MalformedException {
        String rich = MessageTest.RICH;
        Function<Integer, String> attachment = size -> "<att name='a'>"
                + Base64.getEncoder()
                        .encodeToString(
                                Zlib.deflate(Bytes.copyOf(new byte[size])).toArray()) + "</att>";
        long marks = rich.chars().filter(mark -> mark == '<' || mark == '\'').count();
        List<IntFunction<String>> ways = List.of(
                over -> rich.replace("Cots", "<a>".repeat(12 + over) + "</a>".repeat(12 + over)),
                over -> rich.replace("Cots", "<a/>".repeat((int) (20_000 - marks) + over)),
                over -> rich.replace("<path>", attachment.apply(1).repeat(100 + over) + "<path>"),
                over -> rich.replace("<path>", attachment.apply(LARGEST + over) + "<path>"),
                over -> rich.replace("WL2K:N0PAT", "N0BBB,".repeat(100 + over)),
                over -> rich.replace("WL2K:N0PAT", "N0BBB;".repeat(100 + over)),
                over -> rich.replace("WL2K:N0PAT", "A,".repeat(1 + over * 1_000_000)),
                over -> rich.replace("Cots", "x".repeat((2 << 20) - rich.length() + 4 + over)));
        for (IntFunction<String> way : ways) {
            assertEquals("N0AAA", toLetter(Bytes.utf8(way.apply(0))).from().toString());
            assertThrows(MalformedException.class, () -> toLetter(Bytes.utf8(way.apply(1))));
        }
        String ebcdic = "<?xml version='1.0' encoding='IBM037'?>" + rich;
        assertThrows(
                MalformedException.class, () -> toLetter(Bytes.copyOf(ebcdic.getBytes(Charset.forName("IBM037")))));
    }

    @Test
    @Limit("drats: A form")
    void mailThatIsTooLargeForAFormIsNotMadeIntoOne() {
        MailAddress to = MailAddress.parse("N0AAA");
        Function<Integer, Form> form = size -> new Translator(NODE)
                .toForm(
                        Letter.from(to, Instant.EPOCH)
                                .to(to)
                                .body("x".repeat(size))
                                .build(),
                        to,
                        "N0AAA");
        assertTrue(form.apply(2 << 20).toXml().length() > 2 << 20);
        assertThrows(TooLargeException.class, () -> form.apply((2 << 20) + 1));
    }
}
