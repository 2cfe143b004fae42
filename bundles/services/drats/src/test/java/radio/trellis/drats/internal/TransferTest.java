package radio.trellis.drats.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.Zlib;
import radio.trellis.drats.internal.wire.Ddt2Frame;
import radio.trellis.drats.internal.wire.Job;
import radio.trellis.drats.internal.wire.Types;
import radio.trellis.testkit.RadioChannel;
import radio.trellis.testkit.Simulation;

class TransferTest {
    private final Simulation world = new Simulation(1);
    private final Path folder;

    TransferTest(@TempDir Path folder) {
        this.folder = folder;
    }

    private Site server(Map<String, ?> keys) {
        return new Site(world, "N0NOD", folder).drats(keys).ratflector(Map.of()).start();
    }

    private Site radio(String call, RadioChannel channel) {
        return new Site(world, call, folder)
                .on(channel)
                .drats(Map.of("ports", Site.list("vhf")))
                .start();
    }

    @Test
    void aLongFileCrossesALossyChannelWhileBothEndsAreUpgraded() {
        RadioChannel channel = world.channel(9600).loss(0.15).duplication(0.05);
        Site sender = radio("N0AAA", channel);
        Site receiver = radio("N0BBB", channel);
        Bytes file = Site.noise(140_000);

        long id = sender.send("N0BBB", "big.bin", file);
        while (!sender.progress(id).isOver()) {
            world.runFor(Duration.ofMillis(7300));
            sender.start();
            receiver.start();
        }

        assertEquals("complete", sender.progress(id).outcome());
        assertEquals(file, receiver.received("big.bin"));
    }

    @Test
    void aStepOfTheDateDisturbsNoTransfer() {
        RadioChannel channel = world.channel(1200);
        Site sender = radio("N0AAA", channel);
        Site receiver = radio("N0BBB", channel);
        long id = sender.send("N0BBB", "map.png", Site.noise(9000));
        for (int days : new int[] {200, -400}) {
            world.runFor(Duration.ofSeconds(20));
            world.stepWallClock(Duration.ofDays(days));
        }
        assertEquals("complete", sender.finish(id).outcome());
        assertEquals(0, sender.counter("retries") + receiver.counter("retries"));
    }

    @Test
    void aFileThatTheDiskWillNotTakeIsNotAcknowledged() throws IOException {
        Site site = server(Map.of());
        Caller caller = new Caller(site, "N0AAA");
        Bytes stream = Zlib.deflate(Bytes.latin1("text"));
        int session = caller.open("N0NOD", Types.NEW_FILE, 4);
        caller.offer("N0NOD", session, "x", stream.length());
        Path received = site.folder.resolve("received");
        Files.delete(received);
        Files.createFile(received);
        List<Ddt2Frame> answer = caller.block("N0NOD", session, 1, stream);
        Files.delete(received);
        assertEquals(
                List.of("Not taken: x: it cannot be stored now", "4"),
                answer.stream().map(Ddt2Frame::text).toList());
        caller.upload("N0NOD", Types.NEW_FILE, "x", stream);
        assertEquals(List.of("x"), site.receivedNames());
    }

    @Test
    void aCutTransferFailsAndIsResumed() {
        RadioChannel channel = world.channel(1200);
        Site sender = radio("N0AAA", channel);
        Site receiver = radio("N0BBB", channel);
        Bytes file = Site.noise(9000);
        long id = sender.send("N0BBB", "map.png", file);
        world.runUntil(() -> sender.progress(id).percent() > 50);

        channel.loss(1);
        assertEquals("failed: no answer", sender.finish(id).outcome());
        assertEquals(List.of(), receiver.receivedNames());

        channel.loss(0);
        assertTrue(
                sender.finish(sender.send("N0BBB", "map.png", file)).outcome().startsWith("complete: resumed at byte"));
        assertEquals(file, receiver.received("map.png"));
    }

    @Test
    void aReceiverWithTheWrapDefectGetsEverythingThoughBlockZeroIsLost() {
        Site site = server(Map.of("blockSize", 16));
        Caller drats = new Caller(site, "N0AAA");
        Bytes file = Site.noise(5000);
        long id = site.send("N0AAA", "wrap.bin", file);
        int session = drats.heard().get(0).body().at(0);
        drats.send("N0NOD", Ddt2Frame.CONTROL, Types.OPENED, 0, Bytes.of(session, 4));

        Set<Integer> seen = new HashSet<>();
        List<Bytes> blocks = new ArrayList<>();
        int toLose = 2;
        while (!site.progress(id).isOver()) {
            for (Ddt2Frame frame : drats.heard()) {
                if (frame.session() == 4 && frame.type() == Types.DATA) {
                    if (frame.sequence() == 0 && blocks.size() == 256) {
                        if (toLose-- > 0) {
                            continue;
                        }
                        seen.clear();
                    }
                    if (seen.add(frame.sequence())) {
                        blocks.add(frame.body());
                    }
                } else if (frame.session() == 4 && frame.type() == Types.ASK_ACK) {
                    drats.send(
                            "N0NOD",
                            session,
                            Types.ACK,
                            0,
                            Bytes.of(frame.body()
                                    .toLatin1()
                                    .chars()
                                    .filter(seen::contains)
                                    .toArray()));
                    drats.send("N0NOD", session, Types.DATA, 0, Bytes.latin1("OK"));
                }
            }
        }

        assertEquals(-1, toLose);
        assertEquals(Zlib.deflate(file), Bytes.join(blocks.subList(1, blocks.size())));
    }

    @Test
    void aNameIsOnlyANameAndReplacesNothing() {
        Site site = server(Map.of());
        Caller caller = new Caller(site, "N0AAA");
        for (String name : List.of("../../trellis.conf", "C:\\x\\trellis.conf", "..", ".profile", "a\n$(b)")) {
            caller.upload("N0NOD", Types.NEW_FILE, name, Zlib.deflate(Bytes.latin1(name)));
        }
        assertEquals(List.of("a__(b)", "profile", "trellis-2.conf", "trellis.conf", "unnamed"), site.receivedNames());
        assertEquals("../../trellis.conf", site.received("trellis.conf").toLatin1());
    }

    @Test
    void whatCannotBeKeptIsNotAcknowledgedAndItsSenderIsToldWhy() {
        Site site = server(Map.of("maxFile", 1024, "maxReceived", 500L));
        Caller caller = new Caller(site, "N0AAA");
        Map<String, Bytes> streams = Map.of(
                "inflates to more than 1024", Zlib.deflate(Bytes.copyOf(new byte[50_000])),
                "is damaged", Bytes.latin1("not zlib"),
                "size is not from 1 to 1024", Site.noise(2000),
                "received files is full", Zlib.deflate(Bytes.copyOf(new byte[1000])));
        streams.forEach((reason, stream) -> {
            List<Ddt2Frame> answer = caller.upload("N0NOD", Types.NEW_FILE, "x", stream);
            assertTrue(answer.get(0).text().contains(reason), answer.get(0).text());
            assertEquals(
                    List.of(Ddt2Frame.CHAT, Ddt2Frame.CONTROL),
                    answer.stream().map(Ddt2Frame::session).toList());
        });
        assertTrue(caller.upload("N0NOD", Types.NEW_FORM, "x", Site.noise(9))
                .get(0)
                .text()
                .contains("no mail store"));
        assertEquals(List.of(), site.receivedNames());
    }

    @Test
    void onlySharedFilesCanBePulled() throws IOException {
        Site site = server(Map.of());
        Site client = new Site(world, "N0AAA", folder)
                .drats(Map.of("ratflector", "127.0.0.1:9000"))
                .start();
        Files.writeString(Files.createDirectories(site.folder.resolve("shared")).resolve("plan.txt"), "the plan");
        Files.writeString(site.folder.resolve("private.txt"), "private");
        world.runFor(Duration.ofSeconds(1));

        Function<String, Map<String, String>> pull = name ->
                client.await(client.station(own -> own.ask("N0NOD", new Job(Job.PULL_FILE, Map.of("fn", name)))));
        assertEquals(Map.of("rc", "File not found"), pull.apply("../private.txt"));
        assertEquals(Map.of("rc", "OK"), pull.apply("plan.txt"));
        site.finish(1);
        assertEquals("the plan", client.received("plan.txt").toLatin1());
    }
}
