package radio.trellis.dstar.internal.stream;

import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** One talker at a time. */
public final class Floor {
    private @Nullable Object talker;

    public boolean isFree() {
        return talker == null;
    }

    /** Opens the way for a transmission, unless another has the floor. */
    public Sink request(Supplier<Sink> open) {
        return isFree() ? seize(open.get()) : Sink.BUSY;
    }

    /** Takes the floor until the last frame, and silences whoever had it. */
    public Sink seize(Sink sink) {
        Object turn = new Object();
        talker = turn;
        return voice -> {
            if (turn.equals(talker)) {
                if (voice.last()) {
                    talker = null;
                }
                sink.frame(voice);
            }
        };
    }
}
