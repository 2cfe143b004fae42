package radio.trellis.agwpe.internal.wire;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.AlphaChars;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.StringLength;
import org.junit.jupiter.api.Test;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.MalformedException;

class WireTest {
    @Property(seed = "1", tries = 200)
    void framesSurviveAnySplitAndAHandoverThere(
            @ForAll @IntRange(max = 255) int port,
            @ForAll @AlphaChars char kind,
            @ForAll @IntRange(max = 255) int pid,
            @ForAll @AlphaChars @StringLength(max = 10) String call,
            @ForAll byte[] data,
            @ForAll @IntRange(max = 9999) int cut)
            throws MalformedException {
        AgwFrame frame = new AgwFrame(port, kind, pid, call, "CQ", Bytes.copyOf(data));
        Bytes stream = frame.encode().concat(frame.encode());
        List<AgwFrame> got = new ArrayList<>();
        AgwDecoder first = new AgwDecoder();
        first.accept(stream.slice(0, cut % stream.length()), got::add);
        AgwDecoder second = new AgwDecoder();
        second.startFrom(first.unread());
        second.accept(stream.slice(cut % stream.length()), got::add);
        assertEquals(List.of(frame, frame), got);
    }

    @Property(seed = "2", tries = 30)
    void aLongTextIsPassedOnInPiecesWithoutBeingHeld(
            @ForAll @IntRange(min = 4000, max = 200_000) int length,
            @ForAll @IntRange(min = 500, max = 20_000) int read)
            throws MalformedException {
        byte[] text = new byte[length];
        new Random(length).nextBytes(text);
        AgwFrame query = AgwFrame.of(0, 'R', Bytes.EMPTY);
        Bytes stream = new AgwFrame(1, 'D', 0, "N0APP", "N0FAR", Bytes.copyOf(text))
                .encode()
                .concat(query.encode());
        List<AgwFrame> got = new ArrayList<>();
        AgwDecoder decoder = new AgwDecoder();
        for (int from = 0; from < stream.length(); from += read) {
            decoder.accept(stream.slice(from, Math.min(stream.length(), from + read)), got::add);
            assertTrue(decoder.unread().length() < 4096 + AgwFrame.HEADER);
        }
        assertEquals(query, got.remove(got.size() - 1));
        assertEquals(
                Bytes.copyOf(text), Bytes.join(got.stream().map(AgwFrame::data).toList()));
    }

    @Test
    void junkAfterANulOrInUnusedFieldsIsIgnored() {
        Bytes header = Bytes.hex("01aabbcc 58ff00ee 4e3041505000deadbeef 00414141414141414141 00000000 01020304");
        assertEquals(List.of(new AgwFrame(1, 'X', 0, "N0APP", "", Bytes.EMPTY)), Recording.frames(header));
    }

    @Test
    void anAbsurdLengthIsRefusedAtOnce() {
        Bytes header = AgwFrame.of(0, 'D', Bytes.EMPTY).encode().slice(0, 28).concat(Bytes.hex("ffffffff 00000000"));
        assertThrows(MalformedException.class, () -> new AgwDecoder().accept(header, frame -> {}));
    }

    @Test
    void aLoginIsWrittenAsRecordedAndReadUpToItsNuls() {
        Login login = Login.of("user", "secret").orElseThrow();
        assertTrue(Recording.of("direwolf-1.6").stream()
                .anyMatch(row -> row.bytes().equals(login.toFrame().encode())));
        assertTrue(login.matches(AgwFrame.of(0, 'P', Bytes.latin1("user\0" + "j".repeat(250) + "secret\0junk"))));
        assertFalse(login.matches(Login.of("user", "secret2").orElseThrow().toFrame()));
        assertFalse(login.matches(AgwFrame.of(0, 'P', Bytes.EMPTY)));
    }
}
