package radio.trellis.dstar.internal.stream;

import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import radio.trellis.api.service.Counter;
import radio.trellis.api.service.Scope;
import radio.trellis.dstar.internal.wire.Voice;

/** One talker at a time. */
public final class Floor {
    private final Counter heldOff;
    private @Nullable Turn talker;

    public Floor(Scope scope) {
        this.heldOff = scope.counter("talkers held off");
    }

    public boolean isFree() {
        return talker == null;
    }

    /** Opens the way for a transmission now, or else at its first frame that finds the floor free. */
    public Sink request(Supplier<Sink> open) {
        if (isFree()) {
            return seize(open.get());
        }
        heldOff.increment();
        return new Sink() {
            private @Nullable Sink granted;

            @Override
            public void frame(Voice voice) {
                if (granted == null && isFree() && !voice.last()) {
                    granted = seize(open.get());
                }
                if (granted != null) {
                    granted.frame(voice);
                }
            }
        };
    }

    /** Takes the floor until the last frame, and ends the transmission of whoever had it. */
    public Sink seize(Sink sink) {
        if (talker != null) {
            talker.frame(Voice.end(talker.next));
        }
        talker = new Turn(sink);
        return talker;
    }

    private final class Turn implements Sink {
        private final Sink sink;
        private int next;

        Turn(Sink sink) {
            this.sink = sink;
        }

        @Override
        public void frame(Voice voice) {
            if (equals(talker)) {
                talker = voice.last() ? null : this;
                next = voice.number() + 1;
                sink.frame(voice);
            }
        }
    }
}
