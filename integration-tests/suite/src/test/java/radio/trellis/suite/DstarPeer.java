package radio.trellis.suite;

import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.SocketTimeoutException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.Endpoint;
import radio.trellis.api.frame.Fcs;
import radio.trellis.suite.harness.Equipment;
import radio.trellis.suite.harness.Loopback;
import radio.trellis.suite.harness.Unchecked;
import radio.trellis.suite.harness.Wait;

/** A scripted D-STAR repeater (DSRP) or gateway (DExtra) on a real socket. */
final class DstarPeer implements Equipment {
    private static final int FRAMES = 10;
    private static final int VOICE = 9;

    private final DatagramSocket socket =
            Unchecked.get(() -> new DatagramSocket(Loopback.freePort(), InetAddress.getLoopbackAddress()));
    private final InetSocketAddress far;
    private final String repeaterFields;
    private int stream;

    DstarPeer(String far) {
        this(far, "N0RPT");
    }

    /** As a repeater it is module B of {@code site}, which has five letters. */
    DstarPeer(String far, String site) {
        this.repeaterFields = site + "  G" + site + "  B";
        this.far = Unchecked.get(Endpoint.parse(far)::resolve);
        Unchecked.run(() -> socket.setSoTimeout(1000));
    }

    int port() {
        return socket.getLocalPort();
    }

    /** As the gateway N0OTH C, to module A. */
    void link() {
        Wait.until("the link to be accepted", () -> {
            send(Bytes.latin1("N0OTH   CA\0"));
            return receives(datagram -> datagram.startsWith("N0OTH   CAACK"));
        });
    }

    void talkAsRepeater(String urCall, String myCall) {
        Bytes id = Bytes.of(1, ++stream);
        send(Bytes.join(List.of(Bytes.latin1("DSRP "), id, Bytes.of(0), header(repeaterFields + urCall + myCall))));
        for (int i = 0; i <= FRAMES; i++) {
            send(Bytes.join(
                    List.of(Bytes.latin1("DSRP!"), id, Bytes.of(number(i), 0), Bytes.latin1(frame(myCall, i)))));
        }
    }

    void talkAsGateway(String myCall) {
        Bytes id = Bytes.of(0, 0, 0, 0x20, 0, 1, 2, 2, ++stream);
        send(Bytes.join(
                List.of(Bytes.latin1("DSVT\u0010"), id, Bytes.of(0x80), header("XRF999 AN0OTH  CCQCQCQ  " + myCall))));
        for (int i = 0; i <= FRAMES; i++) {
            send(Bytes.join(List.of(Bytes.latin1("DSVT "), id, Bytes.of(number(i)), Bytes.latin1(frame(myCall, i)))));
        }
    }

    /** Waits for a station's header, and then each of its frames in order. */
    void hears(String myCall) {
        expect(myCall + "TEST");
        IntStream.range(0, FRAMES).forEach(i -> expect(frame(myCall, i).substring(0, VOICE)));
        Wait.until("the last frame", () -> receives(DstarPeer::isLastFrame));
    }

    /** As a repeater, the frames of the next transmission that it is given to send. */
    List<Bytes> nextTransmission() {
        List<Bytes> frames = new ArrayList<>();
        Wait.until(
                "a whole transmission",
                () -> receives(datagram ->
                        datagram.startsWith("DSRP!") && frames.add(Bytes.latin1(datagram)) && isLastFrame(datagram)));
        return frames;
    }

    /** As a repeater, passes on frames that it heard from a radio. */
    void repeat(String myCall, List<Bytes> frames) {
        send(Bytes.join(List.of(
                Bytes.latin1("DSRP "),
                frames.get(0).slice(5, 7),
                Bytes.of(0),
                header(repeaterFields + "CQCQCQ  " + myCall))));
        frames.forEach(this::send);
    }

    void expect(String text) {
        Wait.until("a datagram with '" + text + "'", () -> receives(datagram -> datagram.contains(text)));
    }

    @Override
    public void close() {
        socket.close();
    }

    private boolean receives(Predicate<String> wanted) throws IOException {
        DatagramPacket packet = new DatagramPacket(new byte[200], 200);
        try {
            for (int i = 0; i < 100; i++) {
                socket.receive(packet);
                if (wanted.test(
                        Bytes.copyOf(packet.getData(), 0, packet.getLength()).toLatin1())) {
                    return true;
                }
            }
            return false;
        } catch (SocketTimeoutException quiet) {
            return false;
        }
    }

    private void send(Bytes datagram) {
        Unchecked.run(() -> socket.send(new DatagramPacket(datagram.toArray(), datagram.length(), far)));
    }

    private static boolean isLastFrame(String datagram) {
        return (datagram.startsWith("DSRP!") && datagram.charAt(7) >= 0x40)
                || (datagram.startsWith("DSVT ") && datagram.charAt(14) >= 0x40);
    }

    private static Bytes header(String calls) {
        return Fcs.append(Bytes.latin1("\0\0\0" + calls + "TEST"));
    }

    private static int number(int frame) {
        return frame == FRAMES ? frame | 0x40 : frame;
    }

    private static String frame(String myCall, int index) {
        return myCall + (char) ('a' + index) + "\u0016)\u00f5";
    }
}
