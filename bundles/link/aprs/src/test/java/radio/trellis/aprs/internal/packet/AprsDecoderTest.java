package radio.trellis.aprs.internal.packet;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.util.List;
import java.util.stream.Stream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.MalformedException;
import radio.trellis.api.common.Pid;
import radio.trellis.api.frame.Control;
import radio.trellis.api.frame.Frame;
import radio.trellis.api.frame.Tnc2;
import radio.trellis.api.monitor.MonitoredFrame;
import radio.trellis.api.text.AirText;
import radio.trellis.testkit.Limit;

/** The positions are those that Dire Wolf 1.6's decode_aprs reads from the same packets. */
class AprsDecoderTest {
    @Test
    void plainPositions() throws MalformedException {
        assertReads(
                "APRS:@092345z4903.50N/07201.75W>088/036/A=001234 hi",
                "position (day 09 23:45 UTC) 49.0583N 72.0292W, symbol />, course 88 at 36 kn, altitude 1234 ft: hi");
        assertReads("APRS:!4903.  N/07201.  W-", "position 49.0500N 72.0167W, symbol /-");
        assertReads(
                "APRS:!4903.50S/07201.75E_220/004g005t077",
                "position 49.0583S 72.0292E, symbol /_, wind from 220 at 4 kn: g005t077");
    }

    @Test
    void compressedPositions() throws MalformedException {
        assertReads("APRS:=/5L!!<*e7>7P[", "position 49.5000N 72.7500W, symbol />, course 88 at 36 kn");
        assertReads("APRS:=/5L!!<*e7OS]S", "position 49.5000N 72.7500W, symbol /O, altitude 10005 ft");
        assertReads("APRS:=b5L!!<*e7#{?!", "position 49.5000N 72.7500W, symbol 1#, range 20 mi");
    }

    @Test
    void micE() throws MalformedException {
        assertReads("S32U6T:`(_fn\"Oj/", "Mic-E position 33.4273N 12.1290W, symbol /j, course 251 at 20 kn, returning");
        assertReads(
                "T2SP0W:`c_Rm6h>/]\"4)}hi",
                "Mic-E position 42.5012N 71.1257W, symbol />, course 276 at 12 kn, altitude 18 m, in service: hi");
        assertReads("4P1ZZL:`q9Ol <>/", "Mic-E position 40.1667N 105.4918E, symbol />, course 32 at 0 kn, special");
    }

    @Test
    void messagesObjectsAndStatus() throws MalformedException {
        assertReads("APRS::N0USR    :hello{12", "message 12 to N0USR: hello");
        assertReads("APRS::N0USR    :ack12", "acknowledgement of message 12 to N0USR");
        assertReads("APRS::BLN1     :net at 8", "bulletin BLN1: net at 8");
        assertReads(
                "APRS:;LEADER   _234517h4903.50N/07201.75W>",
                "killed object 'LEADER' (23:45:17 UTC) 49.0583N 72.0292W, symbol />");
        assertReads("APRS:)AID #2!4903.50N/07201.75WA", "item 'AID #2' 49.0583N 72.0292W, symbol /A");
        assertReads("APRS:>caf\u00c3\u00a9\u001b[2J", "status: caf\u00e9<0x1b>[2J");
    }

    @Test
    void aThirdPartyPacketIsUnwrapped() throws MalformedException {
        assertReads(
                "APRS:}N0NET-AB>APRS,TCPIP,N0GW*::N0USR    :hi",
                "third-party N0NET-AB>APRS,TCPIP,N0GW*",
                "message to N0USR: hi");
    }

    @Test
    void otherTextIsNotAprsAndDamageIsNamed() throws MalformedException {
        assertReads("BEACON:The club meets on Monday");
        assertReads("BEACON:'tis the season");
        for (String damaged : List.of("!4903.5", "!9903.50N/07201.75W-", ";SHORT", "}broken", "}A>B:".repeat(9))) {
            assertThrows(MalformedException.class, () -> describe("APRS:" + damaged), damaged);
        }
    }

    @Property(seed = "1", tries = 1000)
    void aSpoiltPacketIsDescribedSafelyOrCalledMalformed(
            @ForAll("packets") String packet,
            @ForAll @IntRange(max = 40) int at,
            @ForAll byte octet,
            @ForAll boolean cut) {
        int index = Math.min(at, packet.length() - 1);
        String spoilt = packet.substring(0, index) + (char) (octet & 0xFF) + (cut ? "" : packet.substring(index + 1));
        try {
            describe("T2SP0W:" + spoilt).forEach(line -> assertEquals(AirText.display(line), line));
        } catch (MalformedException e) {
            assertFalse(String.valueOf(e.getMessage()).isBlank());
        }
    }

    @Test
    @Limit("aprs: Third-party wrappings that the monitor explains")
    void aFifthWrappingIsNamedAsDamage() throws MalformedException {
        String line = "third-party N0NET>APRS";
        assertReads("APRS:" + "}N0NET>APRS:".repeat(4) + ">up", line, line, line, line, "status: up");
        assertEquals(
                "an APRS packet is wrapped more than 4 times",
                assertThrows(MalformedException.class, () -> assertReads("APRS:" + "}N0NET>APRS:".repeat(5) + ">up"))
                        .getMessage());
    }

    @Provide
    Arbitrary<String> packets() {
        return Arbitraries.of(
                "`c_Rm6h>/]\"4)}hi",
                "=/5L!!<*e7>7P[",
                ";LEADER   *092345z4903.50N/07201.75W>088/036",
                "}N0NET>APRS,TCPIP*::N0USR    :hi{1");
    }

    private static void assertReads(String packet, String... lines) throws MalformedException {
        assertEquals(Stream.of(lines).map(line -> "APRS " + line).toList(), describe(packet));
    }

    private static List<String> describe(String packet) throws MalformedException {
        Frame frame = Tnc2.parse(Bytes.latin1("N0SRC>" + packet));
        return new AprsDecoder()
                .describe(new MonitoredFrame(
                        frame, Control.decode(frame.body(), false), Pid.TEXT, frame.uiInformation()));
    }
}
