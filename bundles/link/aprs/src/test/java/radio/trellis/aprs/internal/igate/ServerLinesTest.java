package radio.trellis.aprs.internal.igate;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.ArrayList;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.MalformedException;
import radio.trellis.aprs.internal.packet.TextPacket;

class ServerLinesTest {
    @Property(seed = "1", tries = 200)
    void aPacketComesThroughByteForByteHoweverTheStreamIsCut(
            @ForAll @Size(max = 400) byte[] information, @ForAll @IntRange(min = 1, max = 50) int piece)
            throws MalformedException {
        String sent = "N0NET-AB>APRS,TCPIP*,qAC,MOCK:"
                + Bytes.copyOf(information).toLatin1().replace('\n', ' ');
        List<String> lines = new ArrayList<>();
        ServerLines reader = new ServerLines(lines::add, () -> lines.add("too long"));
        Bytes stream = Bytes.latin1(sent + "\r\n");
        for (int from = 0; from < stream.length(); from += piece) {
            reader.add(stream.slice(from, Math.min(stream.length(), from + piece)));
        }
        assertEquals(List.of(sent), lines);
        assertEquals(sent, TextPacket.parse(lines.get(0)).toString());
    }
}
