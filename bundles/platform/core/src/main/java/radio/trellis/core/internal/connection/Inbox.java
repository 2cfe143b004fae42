package radio.trellis.core.internal.connection;

import java.util.ArrayDeque;
import java.util.Queue;
import radio.trellis.api.connection.Message;

/** The messages and resets that wait for one end, in the order sent, and what they cost. Guarded by the node's lock. */
final class Inbox {
    /** What a message costs beyond its bytes, so that a flood of empty ones is bounded too. */
    private static final int MESSAGE_OVERHEAD = 32;

    private static final int TYPICAL_FRAME = 256;

    private final Exchange exchange;
    private final Queue<Object> items = new ArrayDeque<>(2);
    private int cost;
    private int frames;

    Inbox(Exchange exchange) {
        this.exchange = exchange;
    }

    static int length(Object item) {
        return item instanceof Message message ? message.bytes().length() : 0;
    }

    boolean isEmpty() {
        return items.isEmpty();
    }

    int cost() {
        return cost;
    }

    /** About how many frames it would fill. */
    int frames() {
        return frames;
    }

    void add(Object item) {
        items.add(item);
        account(item, 1);
    }

    Object remove() {
        Object item = items.remove();
        account(item, -1);
        return item;
    }

    private void account(Object item, int sign) {
        int length = length(item);
        cost += sign * (length + MESSAGE_OVERHEAD);
        frames += sign * (1 + (length - 1) / TYPICAL_FRAME);
        exchange.addQueued(sign * (length + MESSAGE_OVERHEAD));
    }
}
