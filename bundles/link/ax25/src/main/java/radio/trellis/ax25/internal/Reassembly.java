package radio.trellis.ax25.internal;

import java.util.Optional;
import radio.trellis.api.common.MalformedException;
import radio.trellis.api.common.Pid;
import radio.trellis.api.connection.Message;
import radio.trellis.api.service.State;

/** Turns the content of I frames back into messages: the reverse of {@link Framing}. */
final class Reassembly {
    private final Budget budget;
    private Segments segments = new Segments();
    private Compression compression = new Compression();
    private int held;

    Reassembly(Budget budget) {
        this.budget = budget;
    }

    /** Returns the message once its last frame has come. */
    Optional<Message> add(Piece piece, boolean compressed) throws MalformedException {
        Optional<Message> message;
        if (compressed && Compression.marks(piece.pid())) {
            message = compression.unpack(piece);
        } else if (piece.pid() == Pid.SEGMENT) {
            message = segments.join(piece.bytes());
        } else {
            message = Optional.of(new Message(piece.pid(), piece.bytes()));
        }
        account();
        return message;
    }

    /** Discards what is unfinished. */
    void close() {
        segments = new Segments();
        compression = new Compression();
        account();
    }

    State save() {
        return State.part().put("segments", segments.save()).put("compressed", compression.save());
    }

    void restore(State saved) {
        segments.restore(saved.getPart("segments"));
        compression.restore(saved.getBytes("compressed"));
        account();
    }

    private void account() {
        int now = segments.held() + compression.save().length();
        budget.add(now - held);
        held = now;
    }
}
