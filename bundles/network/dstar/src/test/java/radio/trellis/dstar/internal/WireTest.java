package radio.trellis.dstar.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.Optional;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;
import org.junit.jupiter.api.Test;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.MalformedException;
import radio.trellis.api.frame.Fcs;
import radio.trellis.dstar.internal.wire.Calls;
import radio.trellis.dstar.internal.wire.Dprs;
import radio.trellis.dstar.internal.wire.Dsrp;
import radio.trellis.dstar.internal.wire.Dsvt;
import radio.trellis.dstar.internal.wire.Header;
import radio.trellis.dstar.internal.wire.Piece;
import radio.trellis.dstar.internal.wire.SlowData;
import radio.trellis.dstar.internal.wire.Voice;

class WireTest {
    @Test
    void aHeaderHasTheCrcThatMmdvmHostGaveIt() {
        assertTrue(Header.of("N0RPT  G", "N0RPT  B", Calls.CQ, "N0CALL  ", "ID51")
                .withCrc()
                .toHex()
                .endsWith("073a"));
    }

    @Property(seed = "1", tries = 100)
    void framesSurviveBothEncodings(
            @ForAll @IntRange(max = 0xFFFF) int id,
            @ForAll @IntRange(max = 20) int number,
            @ForAll boolean last,
            @ForAll @Size(12) byte[] data)
            throws MalformedException {
        Voice voice = new Voice(number, last, Bytes.copyOf(data));
        assertEquals(new Piece(id, null, voice), Dsvt.decode(Dsvt.G2.voice(id, voice)));
        assertEquals(Optional.of(new Piece(id, null, voice)), Dsrp.decode(Dsrp.voice(id, voice)));
    }

    @Property(seed = "2", tries = 100)
    void serialDataSurvivesSlowData(@ForAll @Size(max = 200) byte[] data) {
        SlowData reader = new SlowData();
        assertEquals(
                Bytes.copyOf(data),
                Bytes.join(SlowData.ofSerial(Bytes.copyOf(data)).stream()
                        .map(reader::serialIn)
                        .toList()));
    }

    @Test
    void aDprsReportWithAWrongCrcIsDropped() {
        String packet = "Q1ONE>API51,DSTAR*:!4903.50N/07201.75W>";
        String line = "$$CRC%04X,%s\r".formatted(Fcs.of(Bytes.latin1(packet + "\r")), packet);
        assertEquals(List.of(Bytes.latin1(packet)), new Dprs().read(Bytes.latin1(line.replace("4903", "4904") + line)));
    }
}
