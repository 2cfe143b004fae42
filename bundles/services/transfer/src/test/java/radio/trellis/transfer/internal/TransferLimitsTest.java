package radio.trellis.transfer.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.common.Pid;
import radio.trellis.api.connection.Address;
import radio.trellis.api.frame.Frame;
import radio.trellis.api.frame.Hop;
import radio.trellis.api.text.Table;
import radio.trellis.cosi.ber.Ber;
import radio.trellis.testkit.Answerer;
import radio.trellis.testkit.Limit;
import radio.trellis.testkit.RadioChannel;
import radio.trellis.transfer.internal.client.Job;
import radio.trellis.transfer.internal.rtp.Content;
import radio.trellis.transfer.internal.rtp.Disk;
import radio.trellis.transfer.internal.rtp.Rtp;
import radio.trellis.transfer.internal.rtp.Summary;

class TransferLimitsTest {
    private final Path folder;
    private final Network net;

    TransferLimitsTest(@TempDir Path folder) {
        this.folder = folder;
        this.net = new Network(1, folder);
    }

    private String put(String name, long size) {
        Ber summary = new Summary(size, Bytes.copyOf(new byte[32])).encode();
        return net.ask(Network.EAST, Rtp.PUT, Ber.sequence(Ber.text(name), summary));
    }

    private String refusal(Function<TransferService, ?> command) {
        return assertThrows(IllegalArgumentException.class, () -> net.west.service.call(command::apply))
                .getMessage();
    }

    @Test
    @Limit({"transfer: Transfers waiting", "transfer: Ended transfers kept"})
    void theQueueIsBoundedAtBothEnds() throws IOException {
        Path file = net.west.create("a", 1);
        net.send(file, "a");
        Path queue = net.west.home.resolve("data/transfer/queue");
        for (int i = 2; i <= 1000; i++) {
            Files.copy(queue.resolve("1.job"), queue.resolve(i + ".job"));
        }
        net.west.restart();
        assertEquals(
                "the queue is full, with 1000 transfers", refusal(service -> service.send(Network.EAST, file, "a")));
        IntStream.rangeClosed(1, 51).forEach(number -> net.west.service.call(service -> service.cancel(number)));
        assertEquals(999, Disk.list(queue).size());
        assertFalse(Files.exists(queue.resolve("1.job")));
    }

    @Test
    @Limit({"transfer: A line of chat", "transfer: Lines of chat kept", "transfer: Requests waiting for one station"})
    void chatIsBounded() {
        String to = Network.EAST.toString();
        assertEquals("a line has at most 512 characters", refusal(service -> service.say(to, "x".repeat(513))));
        IntStream.range(0, 64).forEach(i -> net.west.service.call(service -> service.say(to, "x")));
        assertTrue(refusal(service -> service.say(to, "x")).startsWith("64 requests are waiting"));
        net.world.runFor(Duration.ofMinutes(1));

        assertEquals("the peer rejected the operation", net.ask(Network.EAST, Rtp.TALK, Ber.text("x".repeat(513))));
        IntStream.rangeClosed(65, 201).forEach(i -> net.ask(Network.EAST, Rtp.TALK, Ber.text("line " + i)));
        List<String> chat = net.east.service.call(TransferService::chat);
        assertEquals(List.of(200, "N0AAA-9: line 201"), List.of(chat.size(), chat.get(199)));
    }

    @Test
    @Limit({"transfer: Files in the file area", "transfer: A file's name", "transfer: Rows of a listing"})
    void theFileAreaIsBounded() throws IOException {
        assertEquals("ok", put("n".repeat(64), 1));
        assertTrue(put("n".repeat(65), 1).startsWith("a name has up to 64"));
        net.east.keys.putAll(Map.of("maxAreaMib", 1, "listen", "127.0.0.1:102"));
        net.east.upgrade();
        Path first = net.east.create("first", 1);
        assertEquals("the file area is full", put("large", 1 << 20));

        for (int i = 1; i < 10_000; i++) {
            Files.createFile(first.resolveSibling("f" + i));
        }
        assertEquals("the file area is full", put("small", 1));
        for (int i = 0; i < 100; i++) {
            Files.createFile(first.resolveSibling("g" + i));
        }
        List<Table> listed = new ArrayList<>();
        net.west.service.run(
                service -> Station.list(service.peer(Address.parse("tcp:127.0.0.1:102")), "", listed::add, why -> {}));
        net.world.runUntil(() -> !listed.isEmpty());
        assertEquals(List.of("(and perhaps more)", "", ""), listed.get(0).rows().get(10_048));
    }

    @Test
    @Limit("transfer: Unfinished objects")
    void theLongestAbandonedObjectsGo() throws IOException {
        IntStream.range(0, 65).forEach(i -> assertEquals("ok", put("f" + i, 1)));
        Path arriving = net.east.home.resolve("data/transfer/arriving");
        assertEquals(64, Disk.list(arriving).size());

        net.east.keys.put("maxAreaMib", 1);
        net.east.upgrade();
        Path large = Files.write(Disk.list(arriving).get(0), new byte[(1 << 20) + 1]);
        put("another", 1);
        assertFalse(Files.exists(large));
    }

    @Test
    @Limit("transfer: Unfinished objects")
    void abandonedFetchesAreBoundedToo() throws IOException {
        Path fetching = fillWithAbandoned(net.west.home.resolve("data/transfer/fetching"));
        net.east.create("a", 1);
        net.west.service.call(service -> service.fetch(Network.EAST, "a", folder.resolve("a")));
        assertTrue(net.finish().endsWith("done"), net.west::queue);
        assertEquals(63, Disk.list(fetching).size());
        assertFalse(Files.exists(fetching.resolve("0.v1")));
    }

    @Test
    @Limit("transfer: Unfinished objects")
    void soAreThoseOfATerminal() throws IOException {
        Path downloads = folder.resolve("downloads");
        Path partials = fillWithAbandoned(downloads.resolve("partials"));
        net.east.create("a", 1);
        TermTest.User user = new TermTest.User(net.west.node, Network.EAST.toString(), true, downloads);
        user.type("/get a");
        net.world.runUntil(() -> user.saw("a: done"));
        assertEquals(63, Disk.list(partials).size());
        assertFalse(Files.exists(partials.resolve("0.v1")));
    }

    private static Path fillWithAbandoned(Path partials) throws IOException {
        Files.createDirectories(partials);
        for (int i = 0; i < 64; i++) {
            Files.setLastModifiedTime(Files.createFile(partials.resolve(i + ".v1")), FileTime.fromMillis(1000L * i));
        }
        return partials;
    }

    @Test
    @Limit({"transfer: A block that is fetched", "transfer: A message"})
    void aBlockOrAMessageThatIsTooLargeIsRefused() throws IOException {
        net.east.create("a", 1);
        assertEquals(
                List.of("ok", "the peer rejected the operation"),
                Stream.of(8192, 8193)
                        .map(length -> net.ask(
                                Network.EAST,
                                Rtp.GET,
                                Ber.sequence(Ber.text("a"), Ber.integer(0), Ber.integer(length))))
                        .toList());
        int most = MailTest.open(net.east).maxSize();
        assertEquals("ok", put("mail/ID1", most + 65_536 + (1 << 20)));
        assertEquals("the limit is " + most + " bytes", put("mail/ID1", most + 65_537 + (1 << 20)));
    }

    @Test
    @Limit("transfer: Tries whose hash is wrong")
    void anObjectThatNeverMatchesIsGivenUp() {
        AtomicInteger reads = new AtomicInteger();
        List<String> failures = new ArrayList<>();
        Content changing = (offset, length) -> offset == 0 ? Bytes.of(reads.incrementAndGet()) : Bytes.EMPTY;
        net.west.service.run(service -> service.peer(Network.EAST)
                .add(Job.send("a", changing)
                        .whenEnded(why -> failures.add(why.orElseThrow().reason()))));
        net.world.runUntil(() -> !failures.isEmpty());
        assertEquals(List.of("the hash does not match"), failures);
        assertEquals(3, net.east.counter("bytes received"));
    }

    @Test
    @Limit("transfer: Transfers waiting in a terminal")
    void aTerminalTakesOnlySoManyTransfers() {
        TermTest.User user = new TermTest.User(net.west.node, Network.EAST.toString(), true, folder);
        IntStream.rangeClosed(0, 1000).forEach(i -> user.type("/get f" + i));
        net.world.settle();
        assertEquals(List.of("*** 1000 transfers are waiting"), user.shown);
    }

    @Test
    @Limit("transfer: A line that a terminal shows")
    void aLongLineIsCut() {
        Answerer far = net.west.node.listen("call:N0BBS");
        TermTest.User user = new TermTest.User(net.west.node, "call:N0BBS", false, folder);
        far.accept().send("x".repeat(4097) + "\r");
        net.world.settle();
        assertEquals("x".repeat(4096) + " [cut]", user.shown.get(1));
    }

    @Test
    @Limit("transfer: A terminal's requests for missed lines")
    void aTerminalAsksForFewLinesAtOnceAndNotForEver() {
        TermTest.Net table = new TermTest.Net(1, "vhf");
        Frame marker = Frame.ui(
                Callsign.parse("QST"),
                Callsign.parse("NET"),
                List.of(new Hop(Callsign.parse("N0NOD-6"), true)),
                Pid.TEXT,
                Bytes.latin1("* lines 1-999999\r"));
        table.world.runFor(Duration.ofSeconds(30));
        table.channel.station().send(marker);
        table.world.runFor(Duration.ofHours(3));
        assertEquals(
                Collections.nCopies(12, "AGAIN NET 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16\r"),
                table.air.stream()
                        .map(RadioChannel.Sent::frame)
                        .filter(frame -> frame.isUi() && !frame.equals(marker))
                        .map(frame -> frame.uiInformation().toLatin1())
                        .toList());
    }
}
