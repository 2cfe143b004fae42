package radio.trellis.cosi.internal.monitor;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.common.Pid;
import radio.trellis.api.frame.Control;
import radio.trellis.api.frame.Frame;
import radio.trellis.api.monitor.MonitoredFrame;
import radio.trellis.cosi.Capture;
import radio.trellis.cosi.ber.Ber;
import radio.trellis.cosi.internal.transport.Tpkt;

class OsiDecoderTest {
    private static final Bytes DATA_PACKET = Bytes.hex("100100");

    private static String shown(int pid, Bytes information) {
        Frame frame = Frame.ui(Callsign.parse("N0AAA"), Callsign.parse("N0BBB"), List.of(), pid, information);
        return String.join(
                " | ",
                new OsiDecoder()
                        .describe(new MonitoredFrame(frame, Control.information(false, 0, 0), pid, information)));
    }

    private static List<String> inRose(List<Bytes> tpdus) {
        return tpdus.stream()
                .map(tpdu -> shown(Pid.ROSE, DATA_PACKET.concat(tpdu)).replace("OSI transport DT 0 | ", ""))
                .toList();
    }

    @Test
    void explainsEveryLayerOfIsodesExchange() throws IOException {
        Capture capture = Capture.of("answers-ros");
        assertEquals(
                List.of(
                        "OSI transport CR class 0 ref=0001",
                        "session CONNECT: duplex | presentation CP: 1=2.2.1.0.1, 3=1.17.1.1.1"
                                + " | presentation context 1: ACSE AARQ 1.17.1.1.2",
                        "session DATA | presentation context 3: ROS invoke #1 operation 11",
                        "session DATA | presentation context 3: ROS invoke #2 operation 99",
                        "session FINISH | presentation context 1: ACSE RLRQ"),
                inRose(capture.initiator()));
        assertEquals(
                List.of(
                        "session ACCEPT: duplex | presentation CPA: accepted, accepted"
                                + " | presentation context 1: ACSE AARE accepted",
                        "session DATA | presentation context 3: ROS result #1",
                        "session DATA | presentation context 3: ROS reject #2 problem 1.1",
                        "session DISCONNECT | presentation context 1: ACSE RLRE"),
                inRose(capture.responder()).subList(1, 5));
    }

    @Test
    void explainsActivitiesAndTokens() throws IOException {
        assertEquals(
                List.of(
                        "OSI transport CR class 0 ref=0001",
                        "session CONNECT: half duplex, minor sync, activities",
                        "session ACTIVITY RESUME id=66696c6531 serial=7",
                        "session MINOR SYNC serial=8",
                        "session ACTIVITY INTERRUPT",
                        "session ACTIVITY START id=66696c6533",
                        "session MINOR SYNC serial=1",
                        "session ACTIVITY END serial=2",
                        "session FINISH"),
                inRose(Capture.of("answers-resume").initiator()));
        assertEquals(List.of("session PLEASE TOKENS: data, activity"), inRose(List.of(Bytes.hex("02f0800203100111"))));
    }

    @Test
    void theFirstPacketOfALongOperationIsEnough() {
        Ber invoke = Ber.of(
                0xA1,
                Ber.integer(9),
                Ber.integer(4),
                Ber.sequence(Ber.text("map"), Ber.octets(Bytes.copyOf(new byte[900]))));
        Bytes tpdu = Bytes.hex("02f085 01000100")
                .concat(Ber.of(0x61, Ber.sequence(Ber.integer(3), Ber.of(0xA0, invoke)))
                        .encode());
        String expected =
                "OSI transport DT 5 | session DATA | presentation context 3: ROS invoke #9 operation 4 \"map\"";
        assertEquals(expected, shown(Pid.ROSE, Bytes.hex("100110").concat(tpdu.slice(0, 253))));
        assertEquals(
                "OSI transport AK next=16 | " + expected,
                shown(
                        Pid.TEXT,
                        Tpkt.wrap(Bytes.hex("046f000110"))
                                .concat(Tpkt.wrap(tpdu))
                                .slice(0, 128)));
    }

    @Test
    void textAndOtherPacketsAreLeftAlone() {
        for (Bytes other : List.of(
                DATA_PACKET.concat(Bytes.latin1("\rPlease stand by\r")),
                Bytes.hex("900100 02f0800a00"),
                Bytes.hex("100113 02f0800a00"))) {
            assertEquals("", shown(Pid.ROSE, other));
        }
    }

    @Property(seed = "4", tries = 2000)
    void damageNeverMakesItThrow(@ForAll long seed) throws IOException {
        Random random = new Random(seed);
        Capture capture = Capture.of("ros");
        List<Bytes> side = random.nextBoolean() ? capture.initiator() : capture.responder();
        byte[] tpdu = side.get(1 + random.nextInt(2)).toArray();
        tpdu[3 + random.nextInt(tpdu.length - 3)] = (byte) random.nextInt();
        Bytes damaged =
                Bytes.copyOf(tpdu, 0, tpdu.length - (random.nextBoolean() ? 0 : random.nextInt(tpdu.length - 3)));
        assertTrue(shown(Pid.ROSE, DATA_PACKET.concat(damaged)).startsWith("OSI transport DT 0"));
    }
}
