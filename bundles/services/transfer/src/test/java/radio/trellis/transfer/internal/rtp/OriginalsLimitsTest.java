package radio.trellis.transfer.internal.rtp;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.charset.Charset;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.MalformedException;
import radio.trellis.api.mail.Letter;
import radio.trellis.api.mail.MailAddress;
import radio.trellis.cosi.ber.Ber;
import radio.trellis.testkit.Limit;

class OriginalsLimitsTest {
    private static final String TEXT = "Caf\u00e9 \u20ac5, on the hill\n".repeat(50);

    private static Letter.Builder letter() {
        return Letter.from(MailAddress.parse("Q2ONE"), Instant.EPOCH).body(TEXT);
    }

    private static Bytes noise(int length, long seed) {
        return Bytes.fill(length, out -> new Random(seed).nextBytes(out.array()));
    }

    private static Bytes encode(Letter.Builder letter) {
        return new Envelope(letter.build(), List.of()).encode(List.of());
    }

    private static Optional<Bytes> crossed(String format, Bytes original) throws MalformedException {
        return Envelope.decode(encode(letter().original(format, original)))
                .letter()
                .originalIn(format);
    }

    private static Bytes email(Bytes file, int width) {
        return Bytes.join(List.of(
                Bytes.utf8("X-Odd: 1\r\n\r\n" + TEXT.replace("\n", "\r\n") + "--b\r\n\r\n"),
                Bytes.drain(
                        Base64.getMimeEncoder(width, new byte[] {'\r', '\n'}).encode(file.toBuffer())),
                Bytes.latin1("\r\n--b--\r\n")));
    }

    private static void assertCrossesOnce(Letter.Builder letter, Bytes original) throws MalformedException {
        int without = encode(letter).length();
        Bytes wire = encode(letter.original("mime", original));
        assertTrue(wire.length() < without + 100);
        assertEquals(Optional.of(original), Envelope.decode(wire).letter().originalIn("mime"));
    }

    @Test
    void everyRenderingCrossesOnce() throws MalformedException {
        for (String charset : List.of("UTF-8", "windows-1252")) {
            for (String end : List.of("\r\n", "\n", "\r")) {
                assertCrossesOnce(letter(), Bytes.copyOf(TEXT.replace("\n", end).getBytes(Charset.forName(charset))));
            }
        }
        Bytes file = noise(5000, 1);
        assertCrossesOnce(letter().attach("a", file), email(file, 72));
    }

    @Test
    void theLargestMessageThatAStoreTakesFitsTheHeap() throws MalformedException {
        Bytes file = noise(4 << 20, 1);
        assertCrossesOnce(letter().attach("a", file), email(file, 76));
    }

    @Test
    void aTextOfNothingButLineEndsFitsTheHeapThoughItDoubles() throws MalformedException {
        List<Ber> parts = new ArrayList<>(Ber.decode(encode(letter().body("\u20ac" + "\n".repeat(5 << 20))))
                .parts());
        parts.add(Ber.sequence(Ber.text("fbb"), Ber.sequence(copy(0, 0))));
        Bytes wire = Ber.of(Ber.SEQUENCE, parts).encode();
        parts.clear();
        assertEquals(
                3 + (10 << 20),
                Envelope.decode(wire).letter().originalIn("fbb").orElseThrow().length());
    }

    @Property(seed = "4", tries = 100)
    void anyOriginalComesBackExactly(@ForAll String text, @ForAll long seed) throws MalformedException {
        Bytes file = noise((int) (seed & 63), seed);
        Bytes original = Bytes.join(List.of(noise(5, seed), Bytes.utf8(text), file, file));
        Bytes wire =
                encode(letter().body(text).attach("a", file).attach("b", file).original("fbb", original));
        assertEquals(Optional.of(original), Envelope.decode(wire).letter().originalIn("fbb"));
    }

    @Test
    @Limit("transfer: What a message's original adds to its text and attachments")
    void anOriginalThatAddsTooMuchIsLeftBehindByEitherEnd() throws MalformedException {
        Bytes most = noise(1 << 20, 1);
        assertEquals(Optional.of(most), crossed("mime", most));
        assertEquals(encode(letter()), encode(letter().original("mime", most.concat(Bytes.of(1)))));
        assertDropped("mime", Ber.octets(most), Ber.octets(Bytes.of(1)));
    }

    @Test
    void aBadOriginalIsDroppedAndItsMessageKept() throws MalformedException {
        assertTrue(received("mime", copy(0, 5)).original().isPresent());
        assertDropped("../mime", copy(0, 0));
        assertDropped("mime", copy(0, 0), copy(0, 0));
        assertDropped("mime", copy(1, 0));
        assertDropped("mime", copy(-1, 0));
        assertDropped("mime", copy(0, 6));
        assertDropped("mime", copy(0, -1));
        assertDropped("mime", Ber.NULL);
    }

    @Test
    void aWinlinkOriginalWhoseMidLeadsToAnotherFolderIsDropped() throws MalformedException {
        assertTrue(crossed("b2f", Bytes.latin1("\r\nMID: A1\r\nBody: 8\r\n\r\nMid: ../"))
                .isPresent());
        for (String header : List.of("Mid: ../a", "Mid: A1\r\n mId : a\\b", "Mid: A1\r\n /../a", "To: Q2TWO")) {
            assertEquals(Optional.empty(), crossed("b2f", Bytes.latin1(header + "\r\n\r\n")), header);
        }
    }

    private static Ber copy(int part, int rendering) {
        return Ber.sequence(Ber.integer(part), Ber.integer(rendering));
    }

    private static Letter received(String format, Ber... pieces) throws MalformedException {
        List<Ber> parts = new ArrayList<>(Ber.decode(encode(letter())).parts());
        parts.add(Ber.sequence(Ber.text(format), Ber.sequence(pieces)));
        return Envelope.decode(Ber.of(Ber.SEQUENCE, parts).encode()).letter();
    }

    private static void assertDropped(String format, Ber... pieces) throws MalformedException {
        assertEquals(letter().build(), received(format, pieces));
    }
}
