package radio.trellis.soak.traffic;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.Endpoint;
import radio.trellis.api.frame.Fcs;
import radio.trellis.api.socket.UdpSocket;
import radio.trellis.soak.script.Script;
import radio.trellis.suite.harness.Unchecked;

/** A D-STAR repeater, which speaks DSRP to its gateway. */
final class Repeater {
    static final int AMBE = 9;
    static final int LAST = 0x40;

    private final String call;
    private final Endpoint own;
    private final Endpoint gateway;
    private final List<Bytes> received = new ArrayList<>();
    private @Nullable UdpSocket socket;
    private int transmissions;

    /** @param call in eight characters, with its module last */
    Repeater(String call, Endpoint own, Endpoint gateway) {
        this.call = call;
        this.own = own;
        this.gateway = gateway;
    }

    void switchOn(Script script) {
        if (socket == null) {
            socket = script.scope().bindUdp(own, (datagram, from) -> {
                received.add(datagram);
                script.wake();
            });
        }
    }

    /** What its gateway has sent since {@link #forget}. */
    List<Bytes> received() {
        return received;
    }

    void forget() {
        received.clear();
    }

    void keyUp(String urCall, String myCall) {
        transmissions++;
        send(
                "DSRP ",
                Bytes.of(0),
                Fcs.append(Bytes.latin1("\0\0\0" + call.substring(0, 7) + "G" + call + urCall + myCall)));
    }

    void speak(int number, String sound) {
        send("DSRP!", Bytes.of(number, 0), Bytes.latin1(sound + "\u0016)\u00f5"));
    }

    void unkey(int number) {
        speak(number | LAST, "\0".repeat(AMBE));
    }

    private void send(String tag, Bytes numbers, Bytes content) {
        Bytes id = Bytes.of(1 + transmissions / 256 % 255, transmissions % 256);
        Objects.requireNonNull(socket)
                .send(Bytes.join(List.of(Bytes.latin1(tag), id, numbers, content)), Unchecked.get(gateway::resolve));
    }
}
