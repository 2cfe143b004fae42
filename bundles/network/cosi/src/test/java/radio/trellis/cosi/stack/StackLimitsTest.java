package radio.trellis.cosi.stack;

import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.MalformedException;
import radio.trellis.api.connection.Address;
import radio.trellis.cosi.Capture;
import radio.trellis.cosi.ber.Ber;
import radio.trellis.cosi.internal.transport.Tpdu;
import radio.trellis.cosi.internal.transport.Tpkt;
import radio.trellis.cosi.internal.transport.TransportConnection;
import radio.trellis.testkit.Limit;
import radio.trellis.testkit.Terminal;

class StackLimitsTest {
    /** The start of a DT that holds a session ABORT. */
    private static final String ABORT = "02f08019";

    private final Pair pair = new Pair(Pair.PLAIN);

    @Test
    @Limit("cosi: Associations of one service")
    void theSixtyFifthAssociationIsRefusedAtEitherEnd() {
        IntStream.range(1, 64).forEach(i -> pair.dial());
        assertEquals("", pair.caller.news());
        pair.dial();
        assertEquals("this station has 64 associations already", pair.caller.news());
        assertEquals(Tpdu.of(Tpdu.DR, 7, 0, Tpdu.CONGESTION), firstAnswer(request()));
    }

    @Test
    @Limit("cosi: Operations awaiting an answer")
    void oneOperationTooManyFailsAtOnce() {
        IntStream.range(0, 129).forEach(i -> pair.caller.invoke(Pair.ECHO, Ber.NULL));
        assertEquals("128 operations are waiting" + ", result".repeat(128), pair.caller.news());
    }

    @Test
    @Limit("cosi: An argument or a result")
    void aValueThatIsTooLargeFailsItsOperationAlone() {
        pair.caller.invoke(Pair.ECHO, Pair.octets(64_997));
        pair.caller.invoke(Pair.FILL, Ber.integer(64_997));
        pair.caller.invoke(Pair.ECHO, Pair.octets(64_996));
        assertEquals(
                "an argument has at most 65000 bytes, the peer rejected the operation, result", pair.caller.news());
    }

    @Test
    @Limit("cosi: Waiting for the turn in half duplex")
    void aPeerThatKeepsItsTurnAndAsksForMoreIsAborted() {
        Pair large = new Pair(Pair.PLAIN.inHalfDuplex());
        large.caller.yielded.clear();
        IntStream.range(0, 3).forEach(i -> large.caller.invoke(Pair.FILL, Ber.integer(44_000)));
        assertEquals("the peer aborted", large.caller.news());
        assertTrue(large.called.news().endsWith("too much is waiting for the peer to give up its turn"));
    }

    @Test
    @Limit("cosi: Waiting for the turn in half duplex")
    void aPeerThatKeepsItsTurnAndAsksTooOftenIsAborted() throws IOException {
        List<Bytes> isode = Capture.of("ros").initiator();
        Terminal peer = callerOverTcp();
        peer.send(Tpkt.wrap(isode.get(0)));
        peer.send(Tpkt.wrap(Bytes.hex(isode.get(1).toHex().replace("14020002", "14020001"))));
        IntStream.range(0, 256).forEach(i -> peer.send(Tpkt.wrap(isode.get(2))));
        pair.world.runFor(Duration.ofSeconds(5));
        assertFalse(peer.received().toHex().contains(ABORT));
        peer.send(Tpkt.wrap(isode.get(2)));
        pair.world.runFor(Duration.ofSeconds(5));
        assertTrue(peer.received().toHex().contains(ABORT));
    }

    @Test
    @Limit("cosi: A TPDU")
    void aTpduOfClassZeroMayBeTwiceAsLong() {
        Terminal peer = callerOverTcp();
        peer.send(Tpkt.wrap(new Tpdu(Tpdu.CR, 0, 7, 0, Map.of(Tpdu.SIZE, Bytes.of(13)), Bytes.EMPTY).encode()));
        peer.read(peer.read(4).at(3) - 4);
        int confirmation = peer.received().length();
        peer.send(Tpkt.wrap(data(0, 2045)));
        pair.world.runFor(Duration.ofSeconds(5));
        assertEquals(confirmation, peer.received().length());
        peer.send(Tpkt.wrap(data(0, 2046)));
        peer.awaitClose();
        assertEquals(
                Tpdu.ER,
                assertDoesNotThrow(() -> Tpdu.decode(peer.received().slice(confirmation + 4)))
                        .code());
    }

    /** A raw connection to a half-duplex echo service that has ISODE's names. */
    private Terminal callerOverTcp() {
        String address = "tcp:127.0.0.1:102";
        Profile profile = new Profile("1.17.1.1.2", "1.17.1.1.1").inHalfDuplex();
        new OsiStack(pair.node.scope(), profile, association -> (operation, argument) -> argument)
                .listen(Address.parse(address), peer -> true);
        pair.world.settle();
        return pair.world.node("N0FAR").dial(address).awaitOpen();
    }

    @Test
    @Limit("cosi: Silence")
    void silenceEndsAnAssociationSoonerIfAnAnswerIsDue() {
        Pair kept = new Pair(Pair.PLAIN.inHalfDuplex());
        kept.caller.yielded.clear();
        kept.caller.invoke(Pair.ECHO, Ber.NULL);
        Map.of(kept, 10, pair, 60).forEach((each, minutes) -> {
            each.world.runFor(Duration.ofMinutes(minutes).minusSeconds(5));
            assertTrue(each.caller.association().isOpen());
            each.world.runFor(Duration.ofSeconds(10));
            assertTrue((each.caller.news() + each.called.news()).contains("the peer fell silent"));
        });
    }

    @Test
    @Limit("cosi: A caller's first TPDU")
    void aCallerThatDoesNotBeginAsItShouldIsDropped() {
        Terminal silent = pair.node.dial(Pair.CALLED.toString());
        long before = pair.world.now();
        assertEquals("the caller sent no TPDU", silent.awaitClose().detail());
        assertEquals(3, Duration.ofNanos(pair.world.now() - before).toMinutes());
        assertEquals(
                Tpdu.ER, firstAnswer(Bytes.hex("03001000" + "00".repeat(509))).code());
    }

    @Test
    @Limit({"cosi: A TPDU", "cosi: A message"})
    void aTpduOrAMessageThatIsTooLongGetsAnError() {
        TransportEnd end = new TransportEnd();
        end.connection.receive(data(0, 1022));
        assertEquals("a DT is larger than was agreed", end.ended);

        end = new TransportEnd();
        for (int i = 0; i < 64; i++) {
            end.connection.receive(data(i, 1021));
        }
        end.connection.receive(data(64, 192));
        assertEquals("", end.ended);
        end.connection.receive(data(65, 1));
        assertEquals("a message is over 65536 bytes", end.ended);
    }

    @Test
    @Limit("cosi: TPDUs not acknowledged")
    void everyAssociationMayHoldItsMostAndThenIsDropped() {
        List<TransportEnd> ends = Stream.generate(TransportEnd::new).limit(64).toList();
        for (TransportEnd end : ends) {
            IntStream.range(0, 256).forEach(i -> end.connection.send(Bytes.copyOf(new byte[1021])));
            assertEquals("", end.ended);
        }
        ends.get(0).connection.send(Bytes.of(1));
        assertEquals("the peer has stopped acknowledging", ends.get(0).ended);
    }

    @Test
    @Limit("cosi: A BER value")
    void aValueMayBeJustSoDeepAndJustSoWide() throws MalformedException {
        Ber deepest =
                Stream.iterate(Ber.NULL, Ber::sequence).skip(23).findFirst().orElseThrow();
        assertEquals(deepest, Ber.decode(deepest.encode()));
        assertThrows(
                MalformedException.class, () -> Ber.decode(Ber.sequence(deepest).encode()));
        Bytes widest = Ber.of(Ber.SEQUENCE, Collections.nCopies(4095, Ber.NULL)).encode();
        assertEquals(4095, Ber.decode(widest).parts().size());
        Bytes wider = Ber.of(Ber.SEQUENCE, Collections.nCopies(4096, Ber.NULL)).encode();
        assertThrows(MalformedException.class, () -> Ber.decode(wider));
    }

    private Tpdu firstAnswer(Bytes sent) {
        Terminal peer = pair.node.dial(Pair.CALLED.toString());
        peer.send(sent);
        peer.awaitClose();
        return assertDoesNotThrow(() -> Tpdu.decode(peer.received().slice(4)));
    }

    private static Bytes request() {
        return Tpkt.wrap(new Tpdu(Tpdu.CR, 0, 7, 0x10, Map.of(Tpdu.SIZE, Bytes.of(13)), Bytes.EMPTY).encode());
    }

    private static Bytes data(int number, int length) {
        return new Tpdu(Tpdu.DT, 0, 0, number, Map.of(), Bytes.copyOf(new byte[length])).encode();
    }

    /** The called end of a class 1 connection, whose peer never acknowledges. */
    private static final class TransportEnd implements TransportConnection.Effects {
        final TransportConnection connection = new TransportConnection(this, false, 1, true);
        String ended = "";

        TransportEnd() {
            connection.receive(request().slice(4));
        }

        @Override
        public void transmit(Bytes tpdu) {}

        @Override
        public void deliver(Bytes message) {}

        @Override
        public void ended(String reason) {
            ended = reason;
        }
    }
}
