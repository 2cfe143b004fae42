package radio.trellis.kiss.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.util.ArrayList;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;
import org.junit.jupiter.api.Test;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.MalformedException;

class CodecTest {
    private final List<Bytes> packets = new ArrayList<>();
    private final List<String> problems = new ArrayList<>();

    @Test
    void theCommandByteIsEscapedToo() {
        assertEquals(Bytes.hex("c0 dbdc 01 dbdd dbdc c0"), Kiss.encode(Kiss.data(12, Bytes.hex("01 db c0"))));
    }

    @Property(seed = "1", tries = 200)
    void packetsSurviveAnySplitAndAHandoverThere(
            @ForAll @Size(min = 1, max = 5) List<byte @Size(min = 1, max = 600) []> contents,
            @ForAll @IntRange(max = 10_000) int cut,
            @ForAll boolean escapeLetterC) {
        List<Bytes> sent = contents.stream()
                .map(content -> Bytes.copyOf(content).concat(Bytes.hex("c0db43")))
                .toList();
        Bytes stream = Bytes.join(
                sent.stream().map(packet -> Kiss.encode(packet, escapeLetterC)).toList());
        List<Bytes> got = new ArrayList<>();
        KissDecoder first = new KissDecoder(got::add, problems::add);
        first.accept(stream.slice(0, cut % stream.length()));
        KissDecoder second = new KissDecoder(got::add, problems::add);
        second.restore(first.save());
        second.accept(stream.slice(cut % stream.length()));
        assertEquals(sent, got);
        assertEquals(List.of(), problems);
    }

    @Property(seed = "2", tries = 200)
    void aGoodFrameFollowsAnyNoise(@ForAll byte[] noise) {
        KissDecoder decoder = new KissDecoder(packets::add, problems::add);
        decoder.accept(Bytes.copyOf(noise).concat(Bytes.hex("c0 00 0102 c0")));
        assertEquals(Bytes.hex("000102"), packets.get(packets.size() - 1));
    }

    @Test
    void eachKindOfDamageIsReportedOnce() {
        KissDecoder decoder = new KissDecoder(packets::add, problems::add);
        decoder.accept(Bytes.latin1("cmd:").concat(Bytes.hex("c0c0 00 db01 02 c0 00 db c0")));
        decoder.accept(Bytes.copyOf(new byte[100_000]).concat(Bytes.hex("c0 00 07 c0")));
        assertEquals(List.of(Bytes.hex("0007")), packets);
        assertEquals(
                List.of(
                        "a KISS frame has a bad escape sequence",
                        "a KISS frame ends inside an escape sequence",
                        "a KISS frame did not end within 4101 bytes"),
                problems);
    }

    @Test
    void smackMatchesTheProbeOfAprx() {
        assertEquals(Bytes.hex("c0 80 00 61 dbdc c0"), Kiss.encode(Checksum.SMACK.add(Bytes.of(0, 0))));
    }

    @Test
    void theBpqSumLeavesOutTheAckModeBytes() {
        assertEquals(Bytes.hex("10 01 02 13"), Checksum.BPQ.add(Bytes.hex("10 01 02")));
        assertEquals(Bytes.hex("0c aa 55 01 02 0f"), Checksum.BPQ.add(Bytes.hex("0c aa 55 01 02")));
    }

    @Property(seed = "3", tries = 200)
    void checksumsPassAGoodFrameAndCatchAFlippedBit(
            @ForAll @Size(min = 1, max = 300) byte[] frame,
            @ForAll @IntRange(max = 7) int channel,
            @ForAll @IntRange(max = 9999) int bit)
            throws MalformedException {
        Bytes packet = Kiss.data(channel, Bytes.copyOf(frame));
        for (Checksum checksum : List.of(Checksum.SMACK, Checksum.BPQ)) {
            assertEquals(packet, checksum.strip(checksum.add(packet)));
            byte[] damaged = checksum.add(packet).toArray();
            damaged[1 + bit / 8 % frame.length] ^= (byte) (1 << (bit % 8));
            assertThrows(MalformedException.class, () -> checksum.strip(Bytes.copyOf(damaged)));
        }
    }
}
