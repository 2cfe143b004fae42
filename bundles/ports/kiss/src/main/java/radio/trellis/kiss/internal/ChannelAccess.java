package radio.trellis.kiss.internal;

import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.TreeMap;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.port.Channel;

/**
 * How a TNC takes its turn on the channel. It keeps its own value for whatever is empty here.
 *
 * @param send false to tell the TNC nothing at all
 */
public record ChannelAccess(
        boolean send, OptionalInt persistence, Optional<Duration> slotTime, Optional<Duration> txTail) {
    public static final ChannelAccess DEFAULT =
            new ChannelAccess(true, OptionalInt.empty(), Optional.empty(), Optional.empty());

    /** What a key of the section holds when the sysop has not given it. */
    static final int NOT_GIVEN = -1;

    private static final int MILLIS_PER_UNIT = 10;

    static ChannelAccess of(boolean send, int persistence, long slotMillis, long tailMillis) {
        return new ChannelAccess(
                send,
                persistence == NOT_GIVEN ? OptionalInt.empty() : OptionalInt.of(persistence),
                given(slotMillis),
                given(tailMillis));
    }

    /** The KISS commands, ready to send, that set up one channel of a TNC. */
    Bytes commands(int number, Channel channel) {
        if (!send) {
            return Bytes.EMPTY;
        }
        Map<Integer, Integer> values = new TreeMap<>();
        // A wire's channel says nothing about a radio, and must not turn off a TNC's carrier sense.
        if (!channel.isWire()) {
            values.put(Kiss.TX_DELAY, units(channel.txDelay()));
            values.put(Kiss.FULL_DUPLEX, channel.fullDuplex() ? 1 : 0);
        }
        persistence.ifPresent(value -> values.put(Kiss.PERSISTENCE, value));
        slotTime.ifPresent(value -> values.put(Kiss.SLOT_TIME, units(value)));
        txTail.ifPresent(value -> values.put(Kiss.TX_TAIL, units(value)));
        return Bytes.join(values.entrySet().stream()
                .map(value -> Kiss.encode(Bytes.of(Kiss.commandByte(number, value.getKey()), value.getValue())))
                .toList());
    }

    private static Optional<Duration> given(long millis) {
        return millis == NOT_GIVEN ? Optional.empty() : Optional.of(Duration.ofMillis(millis));
    }

    private static int units(Duration time) {
        return (int) Math.min(0xFF, (time.toMillis() + MILLIS_PER_UNIT - 1) / MILLIS_PER_UNIT);
    }
}
