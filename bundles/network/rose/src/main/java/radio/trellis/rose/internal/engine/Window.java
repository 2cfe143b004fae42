package radio.trellis.rose.internal.engine;

import radio.trellis.api.service.State;
import radio.trellis.rose.internal.wire.Diagnostic;
import radio.trellis.rose.internal.wire.Fragment;
import radio.trellis.rose.internal.wire.PacketType;
import radio.trellis.rose.internal.wire.X25Packet;

/** The sequence numbers of one channel, both ways. */
final class Window {
    /** Quirk: X.25's default is 2, but ROSE negotiates nothing and Linux uses 7. */
    static final int SIZE = 7;

    private int nextToSend;
    private int oldestSent;
    private int nextToReceive;
    private int granted;

    /** The last P(R) that went out. It trails {@link #granted}, which stops while the call has no room. */
    private int announced;

    private boolean peerBusy;

    boolean isOpen() {
        return !peerBusy && distance(oldestSent, nextToSend) < SIZE;
    }

    X25Packet send(int channel, Fragment data) {
        announced = granted;
        X25Packet packet = X25Packet.data(channel, nextToSend, announced, data);
        nextToSend = next(nextToSend);
        return packet;
    }

    X25Packet acknowledge(int channel) {
        announced = granted;
        return X25Packet.receiveReady(channel, announced);
    }

    /** Takes in the numbers of a data, RR or RNR packet, and says what is wrong with them. */
    Diagnostic received(X25Packet packet) {
        if (distance(oldestSent, packet.receiveNumber()) > distance(oldestSent, nextToSend)) {
            return Diagnostic.BAD_RECEIVE_NUMBER;
        }
        if (packet.type() != PacketType.DATA) {
            peerBusy = packet.type() == PacketType.RNR;
        } else if (packet.sendNumber() == nextToReceive && distance(announced, nextToReceive) < SIZE) {
            nextToReceive = next(nextToReceive);
        } else {
            return Diagnostic.BAD_SEND_NUMBER;
        }
        oldestSent = packet.receiveNumber();
        return Diagnostic.NONE;
    }

    /** Lets all that has arrived be acknowledged. */
    void grant() {
        granted = nextToReceive;
    }

    int owed() {
        return distance(announced, granted);
    }

    State save() {
        return State.part()
                .put("nextToSend", nextToSend)
                .put("oldestSent", oldestSent)
                .put("nextToReceive", nextToReceive)
                .put("granted", granted)
                .put("announced", announced)
                .put("peerBusy", peerBusy);
    }

    void restore(State saved) {
        nextToSend = saved.getInt("nextToSend");
        oldestSent = saved.getInt("oldestSent");
        nextToReceive = saved.getInt("nextToReceive");
        granted = saved.getInt("granted");
        announced = saved.getInt("announced");
        peerBusy = saved.getBoolean("peerBusy");
    }

    private static int next(int number) {
        return (number + 1) % X25Packet.MODULUS;
    }

    private static int distance(int from, int to) {
        return Math.floorMod(to - from, X25Packet.MODULUS);
    }
}
