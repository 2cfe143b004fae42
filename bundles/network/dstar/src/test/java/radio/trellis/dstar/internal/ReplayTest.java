package radio.trellis.dstar.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.MalformedException;
import radio.trellis.api.frame.Frame;
import radio.trellis.api.frame.Tnc2;
import radio.trellis.dstar.internal.osgi.DextraComponent;
import radio.trellis.dstar.internal.reflector.ReflectorSettings;
import radio.trellis.testkit.Answerer;
import radio.trellis.testkit.Configs;
import radio.trellis.testkit.Simulation;
import radio.trellis.testkit.Terminal;

/** Takes each real program's place in the captures, and must say what it said. */
class ReplayTest {
    private final Simulation world = new Simulation(1);
    private final Hilltop hill = new Hilltop(world, "N0RPT", 20010);

    /** Without repeats, and without keep-alives, whose timing is each program's own. */
    private static List<String> gist(List<Bytes> datagrams) {
        return datagrams.stream()
                .filter(datagram -> datagram.length() != 9)
                .map(Bytes::toHex)
                .distinct()
                .toList();
    }

    /** The same, with the bytes blanked that are the sender's to choose: a stream's id, and what fills its last frame. */
    private static List<String> anonymous(List<Bytes> datagrams) {
        return gist(datagrams).stream()
                .map(hex -> hex.replaceFirst("^(44535654.{10}).{10}", "$1")
                        .replaceFirst("^(445352502[01])....", "$1")
                        .replaceFirst("^(4453565420.{8}|4453525021)[45].*", "$1 end"))
                .distinct()
                .toList();
    }

    private void reflector() {
        new DextraComponent(
                world.node("N0NOD"),
                Configs.of(
                        DextraComponent.Config.class,
                        Map.of("call", "XRF999", "dcsListen", "30051", "dplusListen", "20001")));
    }

    @Test
    void theReflectorAnswersAndRelaysDextraAsXlxdDid() throws IOException {
        Capture capture = Capture.load("dextra-xlxd");
        reflector();
        Script gateway = new Script(world, 1, 30001);
        Script other = new Script(world, 2, 30001);
        capture.replay(world, "xlxd", Map.of("gateway:30002", gateway, "script:30001", other));

        assertEquals(anonymous(capture.between("xlxd", "gateway")), anonymous(gateway.received));
        assertEquals(anonymous(capture.between("xlxd", "script")), anonymous(other.received));
        assertTrue(gateway.take().contains(Bytes.latin1("XRF999  \0")));
        world.runFor(Duration.ofSeconds(10));
        assertEquals(List.of(), gateway.take());
    }

    @Test
    void theReflectorJoinsDcsToDplusAsXlxdDid() throws IOException {
        Capture capture = Capture.load("dcs-dplus");
        reflector();
        Script gateway = new Script(world, 1, 30051);
        Script dongle = new Script(world, 2, 20001);
        capture.replay(world, "xlxd", Map.of("gateway:30052", gateway, "script:20001", dongle));

        assertEquals(gist(capture.between("xlxd", "gateway")), gist(gateway.received));
        // xlxd sends a header under each of its names, with a wrong CRC, and skips a number at the end.
        UnaryOperator<List<Bytes>> comparable = all -> all.stream()
                .filter(bytes -> !bytes.toLatin1().contains("XRF999"))
                .map(bytes -> bytes.length() == 58
                        ? bytes.slice(0, 56)
                        : bytes.length() == 32 ? bytes.slice(0, 16).concat(bytes.slice(17)) : bytes)
                .toList();
        assertEquals(
                Set.copyOf(comparable.apply(capture.between("xlxd", "script"))),
                Set.copyOf(comparable.apply(dongle.received)));
    }

    @Test
    void theGatewayLinksTalksAndUnlinksAsIrcDdbGatewayDid() throws IOException {
        Capture capture = Capture.load("dextra-xlxd");
        Script xlxd = new Script(world, 30001, hill.dextraPort);
        hill.start(Map.of("hosts", Hilltop.list("XRF999@30001")));
        hill.b.take();
        capture.replay(world, "gateway", Map.of("mmdvmhost:20011", hill.b, "xlxd:30001", xlxd));

        assertEquals(anonymous(capture.between("gateway", "mmdvmhost")), anonymous(hill.b.received));
        // ircDDBGateway also sends on the rest of the transmission that asked for the link.
        assertEquals(
                anonymous(capture.between("gateway", "xlxd").stream()
                        .filter(bytes -> !bytes.toHex().startsWith("0d81", 24))
                        .toList()),
                anonymous(xlxd.received));
    }

    @Test
    void echoIsPlayedBack() throws IOException {
        Capture capture = Capture.load("dsrp-echo");
        hill.start(Map.of());
        capture.replay(world, "gateway", Map.of("mmdvmhost:20011", hill.b));
        world.runFor(Duration.ofSeconds(5));
        assertEquals(anonymous(capture.between("gateway", "mmdvmhost")), anonymous(hill.b.received));
    }

    @Test
    void aGatewayLinksIn() throws IOException {
        Capture capture = Capture.load("direct-g2");
        Script caller = new Script(world, 1, hill.dextraPort);
        hill.start(Map.of("acceptLinks", true));
        capture.replay(world, "gateway", Map.of("mmdvmhost:20011", hill.b, "script:30001", caller));
        assertEquals(anonymous(capture.between("gateway", "script")), anonymous(caller.received));
    }

    @Test
    void aG2CallIsDeliveredOnlyWithTheRepeaterInRpt2() throws IOException {
        Capture capture = Capture.load("direct-g2");
        Hub hub = new Hub(world, "N0REF", 30100, ReflectorSettings.DECENTRALISED);
        hub.enrol(hill);
        hub.visit("N0OTH", "B", 40000).socket.close();
        Script caller = new Script(world, 40000, hill.voicePort);
        hill.b.take();
        capture.replay(world, "gateway", Map.of("script:40000", caller));
        assertEquals(anonymous(capture.between("gateway", "mmdvmhost")), anonymous(hill.b.received));
    }

    @Test
    void slowDataReachesTheIgateAndDratsAndComesBack() throws IOException, MalformedException {
        Capture capture = Capture.load("slow-data");
        Answerer igate = hill.node.listen("local:aprs.heard");
        Answerer dratsPort = hill.node.listen("local:drats.client");
        hill.start(Map.of("aprs", true, "drats", "B"));
        Terminal drats = dratsPort.accept();
        capture.replay(world, "gateway", Map.of("mmdvmhost:20011", hill.b));

        Terminal position = igate.accept();
        world.settle();
        assertEquals(
                capture.between("gateway", "aprs")
                        .get(0)
                        .toLatin1()
                        .replace(",qAR,N0RPT-B", "")
                        .strip(),
                Tnc2.format(Frame.decode(position.received())).toLatin1());
        assertTrue(drats.received().toLatin1().endsWith("[SOB]Trellis test message[EOB]"));

        hill.b.take();
        drats.send("[SOB]Trellis test message[EOB]");
        world.runFor(Duration.ofSeconds(5));
        List<String> ours = anonymous(hill.b.received);
        List<String> theirs = anonymous(capture.between("gateway", "mmdvmhost"));
        // ircDDBGateway fills up the cycle.
        assertEquals(theirs.subList(0, 14), ours.subList(0, ours.size() - 1));
    }
}
