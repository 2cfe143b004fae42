package radio.trellis.suite;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.common.Pid;
import radio.trellis.api.frame.Fcs;
import radio.trellis.api.frame.Frame;
import radio.trellis.suite.harness.Dialogue;
import radio.trellis.suite.harness.KissHub;
import radio.trellis.suite.harness.KissSocket;
import radio.trellis.suite.harness.Loopback;
import radio.trellis.suite.harness.NodeProcess;
import radio.trellis.suite.harness.TestBed;

/** One node meets each kind of trouble, while a station stays connected to it on a good port. */
class BadInputIT {
    private static final Bytes FRAME = Frame.ui(
                    Callsign.parse("CQ"), Callsign.parse("Q2BAD"), List.of(), Pid.TEXT, Bytes.utf8("hello"))
            .encode();

    @RegisterExtension
    static final TestBed BED = new TestBed();

    private static KissHub noisy;
    private static KissHub dead;
    private static DatagramSocket squatter;
    private static int tunnelPort;
    private static NodeProcess node;
    private static Dialogue user;

    @BeforeAll
    static void start() throws IOException {
        KissHub good = BED.kissHub();
        noisy = BED.kissHub();
        dead = BED.kissHub();
        dead.close();
        squatter = new DatagramSocket(Loopback.freePort(), InetAddress.getLoopbackAddress());
        BED.add(squatter::close);
        tunnelPort = Loopback.freePort();
        node = BED.node("[node]\ncall = N0NOD\n" + good.portSection("good") + noisy.portSection("noisy")
                + dead.portSection("dead") + tunnel("taken", squatter.getLocalPort()) + tunnel("inet", tunnelPort));
        node.awaitPort("good", "up");
        user = good.station("Q2USR").connect("N0NOD");
    }

    @AfterEach
    void theNodeCarriesOn() {
        Exchanges.usePrompt(user, "Q2USR");
    }

    @Test
    void aDeadTncIsShownAndLoggedAndUsedWhenItReturns() {
        Exchanges.assertContains(dead.address(), node.awaitPort("dead", "down"));
        Exchanges.assertContains("refused", node.awaitLog("port dead: down: "));
        dead.switchOn();
        node.awaitPort("dead", "up");
        dead.awaitClients(1).close();
        node.awaitPort("dead", "down");
        dead.switchOn();
        node.awaitPort("dead", "up");
        Exchanges.usePrompt(dead.awaitClients(1).station("Q2TWO").connect("N0NOD"), "Q2TWO");
    }

    @Test
    void aPortInUseIsShownAndLoggedAndBoundWhenItIsFree() {
        Exchanges.assertContains("in use", node.awaitPort("taken", "down"));
        Exchanges.assertContains("in use", node.awaitLog("port taken: down: "));
        squatter.close();
        node.awaitPort("taken", "up");
    }

    @Test
    void cutEndlessAndMalformedKissFramesAreCountedAndLogged() {
        noisy.awaitClients(1).sendRaw(KissSocket.encode(KissSocket.DATA, FRAME.slice(0, 10)));
        awaitBadInput("noisy", 1, "cut short in an address");
        noisy.sendRaw(KissSocket.encode(KissSocket.DATA, Bytes.utf8("this is not AX.25 at all")));
        awaitBadInput("noisy", 2, "an address ends inside a callsign");
        noisy.sendRaw(Bytes.hex("c0 00 41 db 41 c0"));
        awaitBadInput("noisy", 3, "bad escape");
        noisy.sendRaw(Bytes.hex("c0").concat(Bytes.copyOf(new byte[1 << 20])));
        awaitBadInput("noisy", 4, "did not end within");

        noisy.sendRaw(KissSocket.encode(KissSocket.DATA, FRAME));
        node.awaitShell("node:heard noisy", "Q2BAD");

        noisy.sendRaw(Bytes.hex("c0 00").concat(FRAME));
        noisy.close();
        awaitBadInput("noisy", 5, "a KISS frame was cut short");
    }

    @Test
    void aDatagramWithNoCheckSequenceIsCountedAndLogged() throws IOException {
        node.awaitPort("inet", "up");
        try (DatagramSocket peer = new DatagramSocket(0, InetAddress.getLoopbackAddress())) {
            for (Bytes datagram : List.of(FRAME, Fcs.append(FRAME))) {
                peer.send(new DatagramPacket(
                        datagram.toArray(), datagram.length(), InetAddress.getLoopbackAddress(), tunnelPort));
            }
        }
        awaitBadInput("inet", 1, "wrong check sequence");
        node.awaitShell("node:heard inet", "Q2BAD");
    }

    private static String tunnel(String name, int port) {
        return "[port " + name + "]\ndriver = axudp\nlisten = " + Loopback.address(port) + "\nallow = 127.0.0.1\n";
    }

    private static void awaitBadInput(String port, int count, String cause) {
        Exchanges.assertContains("port " + port + ": bad input: ", node.awaitLog(cause));
        assertEquals(Integer.toString(count), node.port(port).get("Bad"));
    }
}
