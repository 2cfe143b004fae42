package radio.trellis.rose.internal.engine;

import java.util.OptionalInt;
import java.util.Set;
import radio.trellis.rose.internal.wire.X25Packet;

/** Picks channel numbers so that two switches seldom pick the same one. */
final class ChannelNumbers {
    /** Linux places calls on 1 to 50 only, counting down if it sent the restart. It takes them on any channel. */
    private static final int LINUX_CHANNELS = 50;

    private static final int HALF = LINUX_CHANNELS / 2;

    private ChannelNumbers() {}

    /** First this end's half of Linux's range, then the numbers above it; each from this end's side. */
    static OptionalInt firstFree(boolean countsDown, Set<Integer> used) {
        for (int i = 0; i < X25Packet.LAST_CHANNEL - HALF; i++) {
            int down = i < HALF ? LINUX_CHANNELS - i : X25Packet.LAST_CHANNEL + HALF - i;
            int up = i < HALF ? 1 + i : 1 + HALF + i;
            if (!used.contains(countsDown ? down : up)) {
                return OptionalInt.of(countsDown ? down : up);
            }
        }
        return OptionalInt.empty();
    }
}
