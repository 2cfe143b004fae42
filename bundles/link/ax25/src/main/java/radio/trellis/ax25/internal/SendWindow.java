package radio.trellis.ax25.internal;

import java.util.ArrayList;
import java.util.List;
import radio.trellis.api.service.State;

/** The I frames that have been numbered and not yet acknowledged: from V(A) up to V(S). */
final class SendWindow {
    /** One numbered frame. */
    static final class Slot {
        final Piece piece;

        /** The round that it last went out in. */
        int round;

        boolean resent;
        boolean wanted;

        Slot(Piece piece) {
            this.piece = piece;
        }

        void sentIn(int roundNumber, boolean again) {
            round = roundNumber;
            resent = again;
            wanted = false;
        }
    }

    private final List<Slot> slots = new ArrayList<>();
    private final int mask;
    private int acknowledged;

    SendWindow(int modulus) {
        this.mask = modulus - 1;
    }

    List<Slot> slots() {
        return slots;
    }

    int numberAt(int index) {
        return (acknowledged + index) & mask;
    }

    /** How far a number is past V(A). */
    int indexOf(int number) {
        return (number - acknowledged) & mask;
    }

    /** The frames with these numbers, leaving out any that is not in the window. */
    List<Slot> find(List<Integer> numbers) {
        return numbers.stream()
                .map(this::indexOf)
                .filter(index -> index < slots.size())
                .map(slots::get)
                .toList();
    }

    /** Removes the oldest frame. */
    Slot acknowledgeOne() {
        acknowledged = numberAt(1);
        return slots.remove(0);
    }

    State save() {
        return State.part()
                .put("acknowledged", acknowledged)
                .put(
                        "slots",
                        slots,
                        slot -> slot.piece
                                .save()
                                .put("round", slot.round)
                                .put("resent", slot.resent)
                                .put("wanted", slot.wanted));
    }

    void restore(State saved) {
        acknowledged = saved.getInt("acknowledged");
        for (State part : saved.getList("slots")) {
            Slot slot = new Slot(Piece.restore(part));
            slot.round = part.getInt("round");
            slot.resent = part.getBoolean("resent");
            slot.wanted = part.getBoolean("wanted");
            slots.add(slot);
        }
    }
}
