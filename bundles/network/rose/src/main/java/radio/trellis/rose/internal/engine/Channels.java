package radio.trellis.rose.internal.engine;

import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import radio.trellis.rose.internal.wire.Cause;
import radio.trellis.rose.internal.wire.Diagnostic;

/** The channels of one trunk: those with a number, those that wait for one, and those that wait for room. */
final class Channels {
    private final Map<Integer, Channel> numbered = new LinkedHashMap<>();
    private final Set<Channel> unplaced = new LinkedHashSet<>();

    /** They have data that the link had no room for, and take turns. */
    private final Set<Channel> blocked = new LinkedHashSet<>();

    void hold(Channel channel) {
        if (channel.number() == 0) {
            unplaced.add(channel);
        } else {
            numbered.put(channel.number(), channel);
        }
    }

    void release(Channel channel) {
        unplaced.remove(channel);
        blocked.remove(channel);
        numbered.remove(channel.number(), channel);
    }

    @Nullable
    Channel find(int number) {
        return numbered.get(number);
    }

    Collection<Channel> numbered() {
        return numbered.values();
    }

    int callCount() {
        return unplaced.size()
                + (int) numbered().stream().filter(Channel::hasCall).count();
    }

    /** Places the call that has waited longest, and returns false if there is none. */
    boolean placeNext(boolean countsDown) {
        Optional<Channel> next = takeFirst(unplaced);
        next.ifPresent(channel -> ChannelNumbers.firstFree(countsDown, numbered.keySet())
                .ifPresentOrElse(
                        channel::requestOn, () -> channel.lost(Cause.of(Cause.CONGESTION, Diagnostic.NO_CHANNEL))));
        return next.isPresent();
    }

    void block(Channel channel) {
        blocked.add(channel);
    }

    /** Gives a blocked channel its turn, and returns false if there is none. */
    boolean resumeNext() {
        Optional<Channel> next = takeFirst(blocked);
        next.ifPresent(Channel::resume);
        return next.isPresent();
    }

    void loseNumbered() {
        lose(numbered());
    }

    void loseAll() {
        loseNumbered();
        lose(unplaced);
    }

    private static void lose(Collection<Channel> some) {
        List.copyOf(some).forEach(channel -> channel.lost(Cause.LINK_FAILED));
    }

    private static Optional<Channel> takeFirst(Set<Channel> some) {
        Optional<Channel> first = some.stream().findFirst();
        first.ifPresent(some::remove);
        return first;
    }
}
