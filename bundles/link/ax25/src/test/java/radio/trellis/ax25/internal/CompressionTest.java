package radio.trellis.ax25.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.Pid;
import radio.trellis.api.common.Zlib;
import radio.trellis.api.connection.CloseReason;
import radio.trellis.api.connection.Message;
import radio.trellis.testkit.Limit;
import radio.trellis.testkit.Terminal;

class CompressionTest {
    private static final Map<String, Object> COMPRESS = Map.of("compress", true);
    private static final String LINBPQ_OFFER = "8280001202020021030322a486060208000801071000";
    private static final String ACCEPTANCE = "8280001202020021030322a480060208000801041100";

    @Test
    void textCrossesFasterThanTheBitRateAndRandomDataNoSlower() {
        Pair pair = new Pair(1, 1200, COMPRESS, radio -> {});
        Terminal caller = pair.call();
        Bytes text = Bytes.latin1(IntStream.range(0, 1000)
                .mapToObj(i -> "Message " + i + " from Q2USR is waiting\r")
                .collect(Collectors.joining()));
        caller.send(text);
        assertEquals(text, pair.answerer.accept().read(text.length()));
        assertTrue(Goodput.percent(text.length(), pair.world.now(), pair.channel) > 300);
        assertTrue(Goodput.of(new Pair(1, 1200, COMPRESS, radio -> {}), 16_384, channel -> {}) > 83);
    }

    @Test
    void anOfferIsNotEchoedWhenCompressionIsOff() {
        Script script = new Script();
        script.send("XID P " + LINBPQ_OFFER).expect("XID F 8280001002020021030322a48006020800080104");
        Terminal user = script.acceptV20();
        script.send("I s0 r0 P f1aa").expect("RR F r1");
        assertEquals(List.of(new Message(0xF1, Bytes.of(0xAA))), user.messages());
    }

    @Test
    void linBpqIsAskedInItsOwnDialectBeforeSabm() {
        Script script = new Script(COMPRESS);
        script.dial().send("x".repeat(500));
        script.expect("SABME P")
                .send("FRMR F 7f0001")
                .expect("XID P " + LINBPQ_OFFER)
                .send("XID F " + ACCEPTANCE);
        script.expect("SABM P").send("UA F").expect("I s0 r0 P f1" + packed("x".repeat(500)));
    }

    @Test
    void aStationThatIgnoresOrRefusesXidStillGetsSabm() {
        Script silent = new Script(COMPRESS);
        silent.dial();
        silent.expect("SABME P").send("DM F").expect("XID P " + LINBPQ_OFFER, "XID P " + LINBPQ_OFFER, "SABM P");
        Script refusing = new Script(COMPRESS);
        refusing.dial();
        refusing.expect("SABME P")
                .send("DM F")
                .expect("XID P " + LINBPQ_OFFER)
                .send("DM F")
                .expect("SABM P");
    }

    @Test
    @Limit("ax25: A compressed block")
    void fragmentsAreJoinedAndInflationIsBounded() {
        Script script = new Script(COMPRESS);
        script.send("XID P " + LINBPQ_OFFER).expect("XID F " + ACCEPTANCE);
        Terminal user = script.acceptV20();
        String stream = packed("x".repeat(8191));
        script.send(
                "I s0 r0 f2" + stream.substring(0, 20),
                "I s1 r0 f1" + stream.substring(20),
                "I s2 r0 f1" + packed("x".repeat(8192)));
        assertEquals(
                CloseReason.failed("Q2USR broke the protocol: compressed data inflates to more than 8192 bytes"),
                user.awaitClose());
        assertEquals(Bytes.latin1("x".repeat(8191)), user.received());
    }

    private static String packed(String text) {
        return Zlib.deflate(Bytes.of(Pid.TEXT).concat(Bytes.latin1(text))).toHex();
    }
}
