package radio.trellis.bbs.internal.yapp;

import java.util.Optional;
import java.util.function.Consumer;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.MalformedException;
import radio.trellis.api.service.State;

/** What sending and receiving share: cutting the input into packets, and giving up. */
public abstract sealed class YappTransfer permits YappSender, YappReceiver {
    static final String CANCELLED_BY_PEER = "Transfer cancelled";

    private final Consumer<Bytes> out;
    private Bytes unread = Bytes.EMPTY;
    private String outcome = "";
    boolean checksums;

    YappTransfer(Consumer<Bytes> out) {
        this.out = out;
    }

    public final void received(Bytes input) {
        unread = unread.concat(input);
        try {
            while (outcome.isEmpty()) {
                // The end of the command's line, or an impatient Enter.
                while (!unread.isEmpty() && (unread.at(0) == '\r' || unread.at(0) == '\n')) {
                    unread = unread.slice(1);
                }
                Optional<YappPacket> packet = YappPacket.first(unread, checksums);
                if (packet.isEmpty()) {
                    return;
                }
                unread = unread.slice(2 + packet.get().content().length());
                dispatch(packet.get());
            }
        } catch (MalformedException e) {
            unread = Bytes.EMPTY;
            cancel(String.valueOf(e.getMessage()));
        }
    }

    /** Sends the next data packet, and returns whether there was one. */
    public boolean sendMore() {
        return false;
    }

    public final void cancel(String reason) {
        send(YappPacket.withText(YappPacket.CANCEL, reason));
        end("Transfer cancelled: " + reason);
    }

    /** How it ended, for the user. */
    public final Optional<String> outcome() {
        return Optional.of(outcome).filter(text -> !text.isEmpty());
    }

    /** What came after its end. */
    public final Bytes rest() {
        return unread;
    }

    /** Whether it broke off while the peer may still be sending data. */
    public boolean leftDataInFlight() {
        return false;
    }

    public abstract int heldBytes();

    public State save() {
        return State.part().put("unread", unread).put("checksums", checksums);
    }

    void restore(State saved) {
        unread = saved.getBytes("unread");
        checksums = saved.getBoolean("checksums");
    }

    abstract void heard(YappPacket packet) throws MalformedException;

    final void send(Bytes packet) {
        out.accept(packet);
    }

    final void acknowledge(int which) {
        send(Bytes.of(YappPacket.ACK, which));
    }

    final void end(String how) {
        outcome = how;
    }

    private void dispatch(YappPacket packet) throws MalformedException {
        if (packet.kind() == YappPacket.CANCEL) {
            acknowledge(YappPacket.CANCELLED);
            end(CANCELLED_BY_PEER);
        } else if (packet.kind() != YappPacket.TEXT) {
            heard(packet);
        }
    }
}
