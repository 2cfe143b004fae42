package radio.trellis.kiss.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static radio.trellis.kiss.internal.Frames.packets;
import static radio.trellis.kiss.internal.Frames.ui;
import static radio.trellis.kiss.internal.Frames.wire;

import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.connection.AllowList;
import radio.trellis.api.connection.CloseReason;
import radio.trellis.api.frame.Frame;
import radio.trellis.testkit.Logs;
import radio.trellis.testkit.Terminal;

class KissServerTest extends ServerBench {
    @Test
    void everyProgramHearsTheRadioAndNoneHearsAnother() {
        Terminal one = client();
        Terminal other = client();
        one.send(wire(0, ui("out")));
        assertEquals(ui("out"), station.next().encode());
        station.send(ui("in"));
        world.runFor(Duration.ofSeconds(1));
        assertEquals(wire(0, ui("in")), one.received());
        assertEquals(wire(0, ui("in")), other.received());
    }

    @Test
    void whenSharingIsOnAProgramHearsAllThatIsSentButItsOwn() {
        restart(new KissServerSettings("vhf", LISTEN, SETTINGS.allow(), 2, true));
        Terminal one = client();
        Terminal other = client();
        one.send(wire(0x20, ui("mine")));
        world.settle();
        vhf.transmit(ui("node"));
        world.settle();
        assertEquals(wire(0x20, ui("node")), one.received());
        assertEquals(wire(0x20, ui("mine")).concat(wire(0x20, ui("node"))), other.received());
    }

    @Test
    void anAckModeFrameIsEchoedToItsSenderWhenItHasLeftTheAir() {
        Terminal one = client();
        Terminal other = client();
        station.send(ui("busy".repeat(500)));
        world.runFor(Duration.ofMillis(200));
        one.send(wire(0x0C, Bytes.of(0xC0, 7).concat(ui("timed"))));
        world.runUntil(() -> one.received().toHex().endsWith("c00cdbdc07c0"));
        assertEquals(ui("timed"), onAir.get(1).bytes());
        assertEquals(onAir.get(1).end(), world.now());
        assertEquals(1, packets(other.received()).size());
    }

    @Test
    void aFrameThatWasNotSentIsNotEchoed() {
        Terminal client = client();
        client.send(wire(0x0C, Bytes.of(1, 2).concat(ui("lost"))));
        world.settle();
        node.removePort("vhf");
        client.send(wire(0x0C, Bytes.of(1, 3).concat(ui("no port"))));
        world.runFor(Duration.ofMinutes(1));
        assertEquals(Bytes.EMPTY, client.received());
        assertEquals(2, node.counter(NAME, "frames not sent"));
    }

    @Test
    void commandsAndBadFramesAreSkippedAndTheConnectionStays() {
        Terminal client = client();
        client.send(Bytes.hex("c00100c0 c002ffc0 c00501c0 c00641c0 c00ec0 c0ffc0 c000c0 c00c01c0"));
        client.send(wire(0x10, ui("another radio"))
                .concat(Bytes.copyOf(new byte[9000]))
                .concat(wire(0, ui("good"))));
        assertEquals(
                List.of(ui("good")),
                station.listenFor(Duration.ofSeconds(5)).stream()
                        .map(Frame::encode)
                        .toList());
        assertEquals(air.properties(), vhf.channel());
        assertEquals(6, node.counter(NAME, "commands skipped"));
        assertEquals(4, node.counter(NAME, "bad input"));
        assertTrue(client.connection().isOpen());
    }

    @Test
    void aProgramThatProbesForSmackGetsIt() {
        Terminal client = client();
        client.send(Bytes.hex("c0800061dbdcc0"));
        Bytes checked = Kiss.encode(Checksum.SMACK.add(Kiss.data(0, ui("both ways"))));
        client.send(checked);
        station.send(station.next());
        assertEquals(checked, client.read(checked.length()));
    }

    @Test
    void aProgramThatStopsReadingIsShedAndNobodyElseNotices() {
        Terminal stalled = client();
        Terminal healthy = client();
        stalled.connection().pause();
        IntStream.range(0, 1500).forEach(i -> station.send(ui("x".repeat(250))));
        List<String> log = Logs.during(() -> world.runFor(Duration.ofMinutes(10)));

        assertTrue(
                log.stream()
                        .anyMatch(
                                line -> line.matches(".*tcp:127.0.0.1:\\d+ has stopped reading, with 256 KiB waiting")),
                log.toString());
        assertEquals(1500, packets(healthy.received()).size());
        assertEquals(1, node.counter(NAME, "clients shed"));
        assertEquals(1500, vhf.counters().framesReceived());
        assertEquals(1, server.call(KissServer::rows).size());
    }

    @Test
    void anUpgradeKeepsClientsHalfFramesAndEchoes() {
        Terminal client = client();
        Bytes second = wire(0x0C, Bytes.of(0, 2).concat(ui("second")));
        client.send(wire(0x0C, Bytes.of(0, 1).concat(ui("first"))).concat(second.slice(0, 10)));
        world.settle();
        restart(SETTINGS);
        assertEquals(Bytes.hex("c00c0001c0"), client.read(5));
        long echoedAt = world.now();
        station.next();
        assertEquals(onAir.get(0).end(), echoedAt);

        server.close();
        station.send(ui("meanwhile"));
        world.runFor(Duration.ofSeconds(1));
        server = node.start(NAME, scope -> new KissServer(scope, SETTINGS));
        client.send(second.slice(10));
        world.runFor(Duration.ofSeconds(1));
        assertEquals(wire(0, ui("meanwhile")).concat(Bytes.hex("c00c0002c0")), client.drain());
    }

    @Test
    void onlyAllowedAddressesGetInOrStay() {
        restart(new KissServerSettings("vhf", LISTEN, AllowList.parse(List.of("192.0.2.0/25")), 0, false));
        Terminal stranger = callFrom("192.0.2.200");
        stranger.send(wire(0, ui("stranger")));
        assertEquals(CloseReason.Kind.REFUSED, stranger.awaitClose().kind());
        Terminal friend = callFrom("192.0.2.7");
        friend.send(wire(0, ui("friend")));
        assertEquals(ui("friend"), station.next().encode());

        restart(SETTINGS);
        assertEquals(CloseReason.Kind.REFUSED, friend.awaitClose().kind());
    }

    @Test
    void aWebPageCannotTransmit() {
        for (String start : List.of(
                "POST / HTTP/1.1\r\n\r\n",
                "GET / HTTP/1.1\r\nAccept: ",
                "HEAD / HTTP/1.1\r\nAccept: ",
                "\026\003\001")) {
            Terminal browser = client();
            browser.send(Bytes.latin1(start).concat(wire(0, ui("forged"))));
            assertEquals(List.of(), station.listenFor(Duration.ofSeconds(5)), start);
            browser.awaitClose();
        }
    }
}
