package radio.trellis.soak.traffic;

import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.Endpoint;
import radio.trellis.api.frame.Fcs;
import radio.trellis.api.socket.UdpSocket;
import radio.trellis.soak.script.Script;
import radio.trellis.soak.script.Traffic;
import radio.trellis.suite.harness.Unchecked;

/** Two D-STAR repeaters, each on a gateway that is linked to the same reflector, take turns to talk. */
final class Voice implements Traffic {
    private static final Duration FRAME = Duration.ofMillis(20);
    private static final int FRAMES = 20;
    private static final int AMBE = 9;
    private static final int LAST = 0x40;
    private static final int PAYLOAD = 9;

    /** @param call of its gateway, in seven characters */
    record Repeater(String call, Endpoint own, Endpoint gateway) {}

    private final List<Repeater> repeaters;
    private final List<UdpSocket> sockets = new ArrayList<>();
    private final List<Bytes> heard = new ArrayList<>();
    private String myCall = "";
    private Bytes stream = Bytes.EMPTY;
    private int turn;

    Voice(Repeater one, Repeater other) {
        repeaters = List.of(one, other);
    }

    @Override
    public void open(Script script) {
        if (sockets.isEmpty()) {
            repeaters.forEach(repeater -> sockets.add(script.scope().bindUdp(repeater.own(), (datagram, from) -> {
                received(datagram);
                script.wake();
            })));
        }
    }

    @Override
    public void round(Script script) {
        turn++;
        Repeater talker = repeaters.get(turn % 2);
        UdpSocket socket = sockets.get(turn % 2);
        InetSocketAddress gateway = Unchecked.get(talker.gateway()::resolve);
        Bytes id = Bytes.of(1 + turn / 256 % 255, turn % 256);
        myCall = "Q" + turn % 10 + "TLK   ";
        stream = Bytes.EMPTY;
        heard.clear();
        Bytes header = Fcs.append(
                Bytes.latin1("\0\0\0" + talker.call() + "G" + talker.call() + "BCQCQCQ  " + myCall + "SOAK"));
        socket.send(Bytes.join(List.of(Bytes.latin1("DSRP "), id, Bytes.of(0), header)), gateway);
        String speech = script.noise(FRAMES * AMBE, FRAMES * AMBE);
        for (int i = 0; i <= FRAMES; i++) {
            String sound = i == FRAMES ? "\0".repeat(AMBE) : speech.substring(i * AMBE, (i + 1) * AMBE);
            Bytes frame = Bytes.join(List.of(
                    Bytes.latin1("DSRP!"),
                    id,
                    Bytes.of(i == FRAMES ? i | LAST : i, 0),
                    Bytes.latin1(sound + "\u0016)\u00f5")));
            script.pause(FRAME);
            script.then(() -> socket.send(frame, gateway));
        }
        script.await(
                () -> "the end of a transmission, after " + heard.size() + " frames",
                () -> heard.stream().anyMatch(Voice::isLast));
        script.then(() -> compare(script, speech));
    }

    private void compare(Script script, String speech) {
        List<Bytes> frames = heard.stream().filter(frame -> !isLast(frame)).toList();
        for (Bytes frame : frames) {
            int at = frame.at(7) * AMBE;
            script.same(
                    "speech",
                    speech.substring(at, at + AMBE),
                    frame.slice(PAYLOAD, PAYLOAD + AMBE).toLatin1());
        }
        if (frames.size() != FRAMES) {
            throw new AssertionError(frames.size() + " of " + FRAMES + " frames of speech arrived");
        }
    }

    private void received(Bytes datagram) {
        String text = datagram.toLatin1();
        if (text.startsWith("DSRP ") && text.contains(myCall + "SOAK")) {
            stream = datagram.slice(5, 7);
        } else if (text.startsWith("DSRP!") && datagram.slice(5, 7).equals(stream)) {
            heard.add(datagram);
        }
    }

    private static boolean isLast(Bytes frame) {
        return frame.at(7) >= LAST;
    }
}
