package radio.trellis.transfer.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.connection.Address;
import radio.trellis.api.time.Durations;
import radio.trellis.cosi.ber.Ber;
import radio.trellis.testkit.RadioChannel;
import radio.trellis.transfer.internal.rtp.Content;
import radio.trellis.transfer.internal.rtp.Disk;
import radio.trellis.transfer.internal.rtp.Rtp;

class TransferTest {
    private final Path folder;
    private final Network net;

    TransferTest(@TempDir Path folder) {
        this.folder = folder;
        this.net = new Network(1, folder);
    }

    @Test
    void aMegabyteCrossesThreeLossySwitchesThroughTwentyResetsAndClears() throws IOException {
        int size = 1_000_000;
        net.westTrunk.loss(0.05);
        net.eastTrunk.loss(0.05);
        Path file = net.west.create("map.bin", size);
        net.send(file, "map.bin");
        for (int i = 1; i <= 20; i++) {
            net.awaitReceived(i * 47_000L);
            net.world.runFor(Duration.ofMillis(137L * i));
            net.disturb(i % 2 == 0);
        }
        assertTrue(net.finish().endsWith("done"), net.west::queue);
        assertEquals(-1, Files.mismatch(file, net.east.file("map.bin")));
        assertEquals(10, net.west.counter("resets"));
        assertTrue(net.west.counter("reassignments") >= 10);
        assertEquals(size, net.east.counter("bytes received"));
        long resent = net.west.counter("bytes resent") + net.east.counter("bytes resent");
        System.out.println("Resent " + resent + " bytes, in " + Durations.format(Duration.ofNanos(net.world.now())));
        assertTrue(resent > 0 && resent < size / 20, () -> resent + " bytes were resent");
    }

    @Test
    void resumesAfterEitherEndLosesItsMemoryAndAfterALongOutage() throws IOException {
        Path file = net.west.create("a.bin", 100_000);
        net.send(file, "a.bin");
        net.awaitReceived(20_000);
        net.west.restart();
        net.awaitReceived(40_000);
        net.eastTrunk.loss(1);
        net.world.runFor(Duration.ofHours(2));
        net.eastTrunk.loss(0);
        net.awaitReceived(70_000);
        List<RadioChannel.Sent> rest = net.eastTrunk.record();
        assertFalse(Files.exists(net.east.file("a.bin")));
        net.east.restart();
        assertTrue(net.finish().endsWith("done"), net.west::queue);
        assertEquals(-1, Files.mismatch(file, net.east.file("a.bin")));
        assertTrue(rest.stream().mapToInt(sent -> sent.bytes().length()).sum() < 50_000);
    }

    @Test
    void sendsFetchesAndChatsOnOneCallThroughUpgrades() throws IOException {
        Path up = net.west.create("up.bin", 60_000);
        Path down = net.east.create("down.bin", 60_001);
        net.send(up, "up.bin");
        net.west.service.call(service -> service.fetch(Network.EAST, "DOWN.BIN", folder.resolve("copy")));
        net.awaitReceived(10_000);
        assertTrue(net.east.counter("bytes sent") > 5000);
        long before = net.east.counter("bytes received");
        net.west.service.call(service -> service.say(Network.EAST.toString(), "QRV?\033"));
        net.world.runUntil(() -> net.east.service.call(TransferService::chat).contains("N0AAA-9: QRV?<0x1b>"));
        assertTrue(net.east.counter("bytes received") - before <= 3 * Rtp.BLOCK);
        net.east.service.call(service -> service.say("N0AAA-9", "yes"));
        List<Long> calls = net.middle.call(rose -> rose.connectedCalls());
        net.east.upgrade();
        net.awaitReceived(30_000);
        net.west.upgrade();
        net.finish();
        assertEquals(-1, Files.mismatch(up, net.east.file("up.bin")));
        assertEquals(-1, Files.mismatch(down, folder.resolve("copy")));
        assertTrue(net.west.service.call(TransferService::chat).contains("N0BBB-9: yes"));
        assertEquals(calls, net.middle.call(rose -> rose.connectedCalls()));
        assertEquals(0, net.west.counter("bad input") + net.east.counter("bad input"));
        net.world.runUntil(() -> net.middle.call(rose -> rose.connectedCalls()).isEmpty());
    }

    @Test
    void aSendGoesOnFromItsLastCheckpointThroughAStepOfTheDate() throws IOException {
        Path file = net.west.create("a.bin", 20_000);
        net.send(file, "a.bin");
        net.awaitReceived(10 * Rtp.BLOCK);
        net.east.restart();
        net.world.stepWallClock(Duration.ofDays(-200));
        List<RadioChannel.Sent> air = net.eastTrunk.record();
        assertTrue(net.finish().endsWith("done"), net.west::queue);
        assertEquals(-1, Files.mismatch(file, net.east.file("a.bin")));

        String id = Content.of(file).summarise().activity().toHex();
        String resume = "01001d15210b2906" + id + "2a01322906" + id;
        assertEquals(
                List.of(resume, "010031032a0133", "010031032a0134", "010031032a0135", "010029032a0136"),
                air.stream()
                        .map(sent -> sent.bytes().toHex().replaceFirst("^.*?02f0..(0100(1d|2d|31|29).*)|.*", "$1"))
                        .filter(spdu -> !spdu.isEmpty())
                        .distinct()
                        .toList());
    }

    /** Makes the one unfinished object in a folder behave as on a full disk, until the link that is returned goes. */
    private static Path fillDisk(Path partials) throws IOException {
        Path full = Path.of("/dev/full");
        assumeTrue(Files.exists(full), "this system has no /dev/full");
        Path partial = Disk.list(partials).get(0);
        Files.delete(partial);
        return Files.createSymbolicLink(partial, full);
    }

    @ParameterizedTest(name = "at the far end: {0}")
    @ValueSource(booleans = {false, true})
    void aFullDiskOnlyDelaysItsTransferAndHoldsUpNoOther(boolean far) throws IOException {
        Path up = net.west.create("up.bin", 40_000);
        Path down = net.east.create("down.bin", 40_001);
        net.send(up, "up.bin");
        net.west.service.call(service -> service.fetch(Network.EAST, "down.bin", folder.resolve("copy")));
        net.awaitReceived(10_000);
        Path full = fillDisk(
                far
                        ? net.east.home.resolve("data/transfer/arriving")
                        : net.west.home.resolve("data/transfer/fetching"));

        net.world.runUntil(Duration.ofMinutes(10), () -> net.west.queue().contains("done"));
        net.world.runUntil(() -> net.west.queue().contains(far ? "the disk is full" : "No space"));
        Files.delete(full);
        net.finish();
        assertEquals(-1, Files.mismatch(up, net.east.file("up.bin")));
        assertEquals(-1, Files.mismatch(down, folder.resolve("copy")));
    }

    @Test
    void aFetchToAFolderThatCannotBeWrittenFailsBeforeAnyOfItIsSent() throws IOException {
        net.east.create("down.bin", 10);
        Path noFolder = net.west.create("plain", 1);
        net.west.service.call(service -> service.fetch(Network.EAST, "down.bin", noFolder.resolve("in/copy")));

        assertTrue(net.finish().endsWith("failed: no permission for " + noFolder), net.west::queue);
        assertEquals(0, net.east.counter("bytes sent"));
    }

    @Test
    void aDamagedCheckpointIsFoundByTheHashAndSentAgain() throws IOException {
        Path file = net.west.create("a.bin", 20_000);
        net.send(file, "a.bin");
        net.awaitReceived(10_000);
        Path partial =
                Disk.list(net.east.home.resolve("data/transfer/arriving")).get(0);
        Files.write(partial, new byte[(int) Files.size(partial)]);
        net.finish();
        assertEquals(-1, Files.mismatch(file, net.east.file("a.bin")));
        assertEquals(40_000, net.east.counter("bytes received"));
    }

    @Test
    void rightsNamesAndLimitsAreKept() throws IOException {
        net.east.keys.put("maxFileMib", 1);
        net.east.upgrade();
        Path kept = net.east.create("kept", 5);
        Path file = net.west.create("a", 9);
        net.send(file, "../trellis.conf");
        net.send(file, "KEPT");
        net.send(net.west.create("big", 1_100_000), "big");
        net.send(net.west.create("empty", 0), "empty");
        net.west.service.call(service -> service.send(Network.EAST.with("from", "Q2BAD"), file, "a"));
        net.west.service.call(service -> service.fetch(Network.EAST, "../files/kept", folder.resolve("x")));
        assertEquals(
                List.of(
                        "failed: a name has up to 64 letters, digits, spaces and . _ + -",
                        "failed: another file has that name",
                        "failed: the limit is 1048576 bytes",
                        "done",
                        "failed: you may not store files here",
                        "failed: there is no such file"),
                net.finish()
                        .lines()
                        .skip(1)
                        .map(line -> line.replaceFirst(".*?(failed|done)", "$1").strip())
                        .toList());
        assertEquals(List.of(net.east.file("empty"), kept), Disk.list(net.east.file("")));
        assertEquals(5, Files.size(kept));
    }

    @Test
    void alsoRunsOverTcpAndPlainAx25() throws IOException {
        net.east.keys.put("listen", "127.0.0.1:102");
        net.east.upgrade();
        RadioChannel slow = net.world.channel(1200).loss(0.1);
        net.west.node.port("vhf", slow);
        net.east.node.port("vhf", slow);
        Path file = net.west.create("a", 20_000);
        for (String address : List.of("tcp:127.0.0.1:102", "ax25:vhf/N0BBB-9")) {
            Address to = Address.parse(address);
            net.west.service.call(service -> service.send(to, file, to.scheme()));
            assertTrue(net.finish().endsWith("done"), net.west::queue);
            assertEquals(-1, Files.mismatch(file, net.east.file(to.scheme())));
        }
    }

    @Test
    void wrongArgumentsAreRefusedAndStoreNothing() throws IOException {
        Path kept = net.east.create("kept", 50);
        Ber name = Ber.text("kept");
        Ber zeros = Ber.octets(Bytes.copyOf(new byte[32]));
        List<String> answers = new ArrayList<>();
        BiConsumer<Integer, Ber> ask = (operation, argument) -> net.west.service.run(service ->
                service.peer(Network.EAST).request(operation, argument, result -> answers.add("ok"), answers::add));
        ask.accept(99, name);
        ask.accept(Rtp.GET, Ber.sequence(name, Ber.integer(-1), Ber.integer(9)));
        ask.accept(Rtp.PUT, Ber.sequence(Ber.text("new"), Ber.sequence(Ber.integer(-1), zeros)));
        ask.accept(Rtp.PUT, Ber.sequence(Ber.text("new"), Ber.sequence(Ber.integer(32), zeros)));
        ask.accept(Rtp.WRITE, name);
        ask.accept(Rtp.WRITE, zeros);
        net.world.runUntil(() -> answers.size() == 6);
        String rejected = "the peer rejected the operation";
        assertEquals(List.of(rejected, rejected, rejected, "ok", rejected, "no put's activity is under way"), answers);
        assertEquals(List.of(kept), Disk.list(net.east.file("")));
        net.east.keys.put("delete", new String[] {"N0AAA"});
        net.east.upgrade();
        ask.accept(Rtp.DELETE, name);
        net.world.runUntil(() -> !Files.exists(kept));
    }
}
