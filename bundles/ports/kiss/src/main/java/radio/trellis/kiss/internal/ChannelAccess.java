package radio.trellis.kiss.internal;

import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.port.Channel;

/**
 * How a TNC takes its turn on the channel. It keeps its own value for whatever is empty here.
 *
 * @param send false to tell the TNC nothing at all
 */
public record ChannelAccess(
        boolean send, Optional<Integer> persistence, Optional<Duration> slotTime, Optional<Duration> txTail) {
    public static final ChannelAccess DEFAULT =
            new ChannelAccess(true, Optional.empty(), Optional.empty(), Optional.empty());

    private static final int MILLIS_PER_UNIT = 10;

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

    private static int units(Duration time) {
        return (int) Math.min(0xFF, (time.toMillis() + MILLIS_PER_UNIT - 1) / MILLIS_PER_UNIT);
    }
}
