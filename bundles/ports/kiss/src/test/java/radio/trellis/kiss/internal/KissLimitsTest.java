package radio.trellis.kiss.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static radio.trellis.kiss.internal.Frames.packets;
import static radio.trellis.kiss.internal.Frames.ui;
import static radio.trellis.kiss.internal.Frames.wire;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.connection.Address;
import radio.trellis.api.port.Channel;
import radio.trellis.api.port.Port;
import radio.trellis.testkit.Answerer;
import radio.trellis.testkit.Checks;
import radio.trellis.testkit.Limit;
import radio.trellis.testkit.RadioChannel;
import radio.trellis.testkit.Terminal;

class KissLimitsTest extends ServerBench {
    @Test
    @Limit({"kiss: One program's frames in a port's queue"})
    void aFloodIsSentInFullAndKeepsNobodyElseWaitingLong() {
        Terminal flood = client();
        List<Bytes> frames =
                IntStream.range(0, 2000).mapToObj(i -> ui(i + "x".repeat(240))).toList();
        frames.forEach(frame -> flood.send(wire(0, frame)));
        flood.close();
        world.runFor(Duration.ofSeconds(30));
        client().send(wire(0, ui("urgent")));
        world.runUntil(
                Outbox.HEAD_START.plusSeconds(1),
                () -> onAir.get(onAir.size() - 1).bytes().equals(ui("urgent")));

        restart(SETTINGS);
        world.runUntil(() -> node.counter(NAME, "clients") == 1 && vhf.queued() == 0);
        assertEquals(
                frames,
                onAir.stream()
                        .map(RadioChannel.Sent::bytes)
                        .filter(sent -> !sent.equals(ui("urgent")))
                        .toList());
    }

    @Test
    @Limit("kiss: One program's frames in a port's queue")
    void manyShortFramesEnterTheQueueInTurn() {
        Bytes tiny = Bytes.of(1);
        client().send(Bytes.join(Collections.nCopies(Outbox.MAX_QUEUED + 1, wire(0, tiny))));
        world.settle();
        assertEquals(Outbox.MAX_QUEUED, vhf.queued());
        world.runUntil(() -> onAir.size() == Outbox.MAX_QUEUED + 1);
    }

    @Test
    @Limit("kiss: Programs on one server")
    void oneProgramTooManyIsRefusedThoughAllTheOthersFlood() {
        List<Terminal> programs =
                Stream.generate(this::client).limit(KissServer.MAX_CLIENTS).toList();
        Bytes flood = Bytes.join(Collections.nCopies(15, wire(0, ui("x".repeat(4000)))));
        programs.forEach(program -> program.send(flood));

        assertEquals(
                "the server is at its limit of 200 clients",
                callFrom("127.0.0.1").awaitClose().detail());

        programs.forEach(Terminal::close);
        world.runUntil(() -> node.counter(NAME, "clients") == 0);
        station.send(ui("welcome"));
        client().expect("welcome");
    }

    @Test
    @Limit("kiss: A frame between its delimiters")
    void theLongestFramePassesAndOneByteMoreDoesNot() {
        List<Bytes> packets = new ArrayList<>();
        List<String> problems = new ArrayList<>();
        Bytes longest = Bytes.copyOf(new byte[4101]);

        new KissDecoder(packets::add, problems::add)
                .accept(Kiss.encode(longest.concat(Bytes.of(0))).concat(Kiss.encode(longest)));

        assertEquals(List.of(longest), packets);
        assertEquals(List.of("a KISS frame did not end within 4101 bytes"), problems);
    }

    @Test
    @Limit("kiss: A pause inside a frame from a TNC")
    void aFrameThatPausesTooLongIsDropped() {
        Port uhf = node.definePort("uhf", "N0NOD", Channel.WIRE);
        Answerer socket = computer.listen("tcp:127.0.0.1:8001");
        new Tncs(node).put(KissSettings.defaults("uhf", Address.parse("tcp:127.0.0.1:8001")));
        Terminal tnc = socket.accept();
        Bytes frame = wire(0, ui("slow"));

        for (Duration pause : List.of(Tnc.STALL.minusMillis(1), Tnc.STALL)) {
            tnc.send(frame.slice(0, 5));
            world.runFor(pause);
            tnc.send(frame.slice(5));
            world.settle();
        }

        assertEquals(
                List.of(1L, 1L),
                List.of(uhf.counters().framesReceived(), uhf.counters().badInput()));
    }

    @Test
    @Limit("kiss: A startup command")
    void aCommandTooLongOrAWaitTooLongIsRefused() {
        String port = "[port a]\ndriver = kiss-tcp\naddress = 8001\nstartup = ";
        assertEquals(List.of(), Checks.problems(new PortCheck(), port + "x".repeat(256) + ", wait 60s"));
        assertTrue(
                Checks.problems(new PortCheck(), port + "x".repeat(257)).get(0).contains("up to 256"));
        assertTrue(Checks.problems(new PortCheck(), port + "wait 61s").get(0).contains("one minute"));
    }
}
