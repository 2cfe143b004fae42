package radio.trellis.dstar.internal.stream;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import radio.trellis.dstar.internal.wire.Voice;

/** Keeps a transmission's first frames while the directory is asked where it goes. */
public final class Held implements Sink {
    private static final int MAX_FRAMES = 250;

    private final List<Voice> waiting = new ArrayList<>();
    private @Nullable Sink onward;

    @Override
    public void frame(Voice voice) {
        if (onward != null) {
            onward.frame(voice);
        } else if (waiting.size() < MAX_FRAMES || voice.last()) {
            waiting.add(voice);
        }
    }

    public void release(Sink sink) {
        onward = sink;
        waiting.forEach(sink::frame);
        waiting.clear();
    }
}
