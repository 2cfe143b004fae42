package radio.trellis.ax25.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.common.Pid;
import radio.trellis.api.connection.CloseReason;
import radio.trellis.api.connection.Message;
import radio.trellis.api.frame.FrameType;
import radio.trellis.api.text.Table;
import radio.trellis.testkit.Radio;
import radio.trellis.testkit.RadioChannel;
import radio.trellis.testkit.Terminal;

class HandoverTest {
    private static final Set<FrameType> DISRUPTIONS =
            Set.of(FrameType.SABM, FrameType.SABME, FrameType.DISC, FrameType.DM, FrameType.FRMR);

    @Test
    void anUpgradeAtAnyInstantOfATransferGoesUnnoticed() {
        for (int instant = 0; instant < 200; instant++) {
            Map<String, Object> settings = Map.of("paclen", 64, "compress", instant % 3 == 0, "v22", instant % 5 > 0);
            Pair pair = new Pair(instant, 9600, settings, instant % 2 == 0 ? Radio::withAckMode : radio -> {});
            Terminal caller = pair.call();
            Terminal called = pair.answerer.accept();
            List<RadioChannel.Sent> air = pair.channel.loss(0.1).record();
            Bytes text = Bytes.latin1(Pair.random(instant, 1500).toHex());
            Message packet = new Message(Pid.IP, Pair.random(instant, 250));
            caller.send(text);
            called.send(packet);
            called.send(text);
            pair.world.runFor(Duration.ofMillis(37L * instant));

            pair.networkA.close();
            pair.networkB.close();
            pair.world.runFor(Duration.ofMillis(instant % 4 * 80L));
            pair.networkA = Pair.start(pair.a, settings);
            pair.networkB = Pair.start(pair.b, settings);
            pair.world.runFor(Duration.ofMinutes(2));

            assertEquals(text, called.received(), "instant " + instant);
            assertEquals(packet.bytes().concat(text), caller.received(), "instant " + instant);
            assertEquals(packet, caller.messages().get(0));
            assertEquals(0, caller.connection().outstanding());
            assertFalse(air.stream()
                    .anyMatch(sent -> DISRUPTIONS.contains(
                            FrameType.of(sent.frame().body().at(0)))));
        }
    }

    @Test
    void whatWasLearntIsKept() {
        Pair pair = new Pair(1, 1200);
        pair.channel.delay(Duration.ofMillis(400), Duration.ZERO);
        Goodput.of(pair, 16_384, channel -> channel.bitErrorRate(5e-4));
        Table before = pair.networkA.call(Ax25Network::links);
        pair.upgrade(pair.a, Map.of());
        assertEquals(before.rows(), pair.networkA.call(Ax25Network::links).rows());
        assertTrue(Integer.parseInt(before.rows().get(0).get(before.headings().indexOf("Paclen"))) < 200);
    }

    @Test
    void aStationThatIsBusyWithOthersIsStillGivenMoreTries() {
        Map<String, Object> settings = Map.of("retries", 2);
        Script script = new Script(settings);
        Terminal user = script.acceptV20();
        script.station.send(Script.parse(Callsign.parse("Q3USR"), Script.USER, "RR F r0", false));
        script.expectSilence(1);
        user.send("one");
        script.expect("I s0 r0 P \"one\"", "I s0 r0 P \"one\"");

        script.network.close();
        script.network = Pair.start(script.node, settings);

        script.expect("I s0 r0 P \"one\"").send("RR F r1").expectSilence(60);
        assertTrue(user.connection().isOpen());
    }

    @Test
    void aCloseThatWasFlushingStillEndsInDisc() {
        Pair pair = new Pair(1, 1200);
        Terminal caller = pair.call();
        caller.send(Pair.random(1, 5000));
        caller.close();
        pair.world.runFor(Duration.ofSeconds(5));
        pair.upgrade(pair.a, Map.of());
        Terminal called = pair.answerer.accept();
        assertEquals(CloseReason.NORMAL, called.awaitClose());
        assertEquals(Pair.random(1, 5000), called.received());
    }

    @Test
    void withNoSuccessorTheStationGetsDisc() {
        Script script = new Script();
        Terminal user = script.acceptV20();
        script.network.close();
        script.expectSilence(9).expect("DISC P");
        assertEquals(CloseReason.Kind.STOPPED, user.awaitClose().kind());
    }

    @Test
    void aLinkThatAgreedToCompressGoesOnWhenTheKeyIsTurnedOff() {
        Pair pair = new Pair(1, 9600, Map.of("compress", true), radio -> {});
        Terminal caller = pair.call();
        Terminal called = pair.answerer.accept();
        pair.upgrade(pair.b, Map.of());
        String text = "the same words again and again ".repeat(20);
        caller.send(text);
        pair.world.runFor(Duration.ofMinutes(1));
        assertEquals(Bytes.latin1(text), called.received());
    }

    @Test
    void aQueuedMessageKeepsItsBoundariesWhenPaclenIsLowered() {
        Pair pair = new Pair(1, 9600);
        Message first = new Message(Pid.IP, Pair.random(1, 4000));
        Message second = new Message(Pid.IP, Pair.random(2, 12_800));
        Terminal caller = pair.call();
        caller.send(first);
        caller.send(second);
        pair.world.settle();
        pair.upgrade(pair.a, Map.of("paclen", 16));
        Terminal called = pair.answerer.accept();
        called.read(16_800);
        assertEquals(List.of(first, second), called.messages());
    }
}
