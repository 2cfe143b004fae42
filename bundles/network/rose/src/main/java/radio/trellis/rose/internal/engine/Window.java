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

    /**
     * Quirk: after a reset Linux 6.1 sends its unacknowledged packets again, with the new P(S) and P(R) ORed into the
     * old ones. Answering those with another reset brings them again, for ever. So this many may have stray bits.
     */
    private int mayBeResent;

    static Window afterReset() {
        Window window = new Window();
        window.mayBeResent = SIZE;
        return window;
    }

    /** Whether less than a window of data has arrived since a reset. */
    boolean isRecovering() {
        return mayBeResent > 0;
    }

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
        boolean lenient = isRecovering();
        boolean acknowledges = distance(oldestSent, packet.receiveNumber()) <= distance(oldestSent, nextToSend);
        if (!acknowledges && !lenient) {
            return Diagnostic.BAD_RECEIVE_NUMBER;
        }
        if (packet.type() == PacketType.DATA) {
            int number = lenient ? packet.sendNumber() & nextToReceive : packet.sendNumber();
            if (number != nextToReceive || distance(announced, nextToReceive) >= SIZE) {
                return Diagnostic.BAD_SEND_NUMBER;
            }
            nextToReceive = next(nextToReceive);
            mayBeResent -= lenient ? 1 : 0;
        } else {
            peerBusy = packet.type() == PacketType.RNR;
        }
        oldestSent = acknowledges ? packet.receiveNumber() : oldestSent;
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
                .put("mayBeResent", mayBeResent)
                .put("peerBusy", peerBusy);
    }

    void restore(State saved) {
        nextToSend = saved.getInt("nextToSend");
        oldestSent = saved.getInt("oldestSent");
        nextToReceive = saved.getInt("nextToReceive");
        granted = saved.getInt("granted");
        announced = saved.getInt("announced");
        mayBeResent = saved.getInt("mayBeResent");
        peerBusy = saved.getBoolean("peerBusy");
    }

    private static int next(int number) {
        return (number + 1) % X25Packet.MODULUS;
    }

    private static int distance(int from, int to) {
        return Math.floorMod(to - from, X25Packet.MODULUS);
    }
}
