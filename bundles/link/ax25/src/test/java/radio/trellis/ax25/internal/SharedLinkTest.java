package radio.trellis.ax25.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.Pid;
import radio.trellis.api.connection.CloseReason;
import radio.trellis.api.connection.Message;
import radio.trellis.testkit.Answerer;
import radio.trellis.testkit.Terminal;

/** Several connections on one link, told apart by PID. */
class SharedLinkTest {
    private static final Message PACKET = new Message(Pid.NETROM, Bytes.hex("0102"));

    @Test
    void aNodesFirstPacketReplacesThePlainConnection() {
        Script script = new Script();
        Answerer netrom = script.node.listen("ax25:N0NOD?pid=CF");
        Terminal prompt = script.acceptV20();
        script.send("I s0 r0 P cf0102").expect("RR F r1").expectSilence(60);
        Terminal neighbour = netrom.accept();
        assertEquals(List.of(PACKET), neighbour.messages());
        assertEquals("ax25:vhf/Q2USR?pid=CF", neighbour.connection().peer().toString());
        assertEquals(Optional.of(CloseReason.NORMAL), prompt.closeReason());
        script.send("I s1 r0 P \"for nobody\"").expect("RR F r2");
        assertEquals(List.of(PACKET), neighbour.messages());
    }

    @Test
    void theLinkLivesUntilItsLastConnectionCloses() {
        Script script = new Script();
        Terminal prompt = script.acceptV20();
        script.send("I s0 r0 \"hi\"", "I s1 r0 P cc07").expect("RR F r2");
        Terminal netrom = script.node.dial("ax25:vhf/Q2USR?pid=cf").awaitOpen();
        assertEquals(List.of(Message.text("hi"), new Message(Pid.IP, Bytes.of(7))), prompt.messages());
        prompt.close();
        assertEquals(CloseReason.NORMAL, prompt.awaitClose());
        netrom.send(PACKET);
        netrom.close();
        script.expect("I s0 r2 P cf0102").send("RR F r1").expect("DISC P");
    }

    @Test
    void aCallIsAcceptedWhereOnlyAPidIsListenedFor() {
        Script script = new Script();
        script.answerer.close();
        Answerer rose = script.node.listen("ax25:N0NOD?pid=01");
        script.send("SABM P").expect("UA F").send("I s0 r0 P 0110").expect("RR F r1");
        assertEquals(Bytes.of(0x10), rose.accept().received());
    }

    @Test
    void simultaneousCallsMakeOneLink() {
        for (int seed = 0; seed < 200; seed++) {
            Pair pair = new Pair(seed, seed % 2 == 0 ? 0 : 1200);
            pair.upgrade(pair.b, Map.of("v22", seed % 4 < 2));
            pair.channel.loss(seed < 20 ? 0 : 0.15).delay(Duration.ofMillis(20), Duration.ZERO);
            pair.a.listen("ax25:N0AAA?pid=CF");
            pair.b.listen("ax25:N0BBB?pid=CF");
            Terminal fromA = pair.a.dial("ax25:N0BBB?pid=CF");
            Terminal fromB = pair.b.dial("ax25:N0AAA?pid=CF");
            fromA.send(PACKET);
            fromB.send(PACKET);
            pair.world.runFor(Duration.ofMinutes(4));
            assertEquals(
                    List.of(PACKET, PACKET),
                    Stream.of(fromA, fromB)
                            .flatMap(end -> end.messages().stream())
                            .toList(),
                    "seed " + seed);
            assertTrue(fromA.connection().isOpen() && fromB.connection().isOpen(), "seed " + seed);
        }
    }
}
