package radio.trellis.drats.internal.transfer;

import java.util.Collections;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.service.State;
import radio.trellis.drats.internal.link.Pace;

/**
 * The sending half of the reliable stream: a window of blocks, then a question about which have arrived.
 *
 * <p>Quirk: D-RATS forgets which numbers it has seen only when block 0 follows a whole run through 255. If that block
 * is lost, it acknowledges it from its old list and throws away what follows. So each later block 0 goes alone, and
 * the question also names 255: the block has arrived only once 255 is no longer acknowledged.
 */
final class BlockSender {
    static final int LAP = 256;

    /** Well short of half a lap, beyond which a receiver could not tell new blocks from old. */
    private static final int MAX_LEAD = 64;

    private final NavigableMap<Long, Bytes> outstanding = new TreeMap<>();
    private Bytes data = Bytes.EMPTY;
    private int offset;
    private long next;

    /** Queues a message that must arrive as one block. */
    void queueBlock(Bytes block) {
        outstanding.put(next++, block);
    }

    /** Queues the stream's bulk, and takes all before it as having arrived. */
    void queueRest(Bytes rest) {
        outstanding.clear();
        data = rest;
        offset = 0;
    }

    int unacknowledged() {
        return data.length()
                - offset
                + outstanding.values().stream().mapToInt(Bytes::length).sum();
    }

    /** Fills the window, and returns its blocks in order. */
    Map<Long, Bytes> burst(Pace pace, int blockSize) {
        while (offset < data.length() && outstanding.size() < pace.window(blockSize) && mayAdvance()) {
            Bytes candidate = data.slice(offset, Math.min(data.length(), offset + blockSize));
            Bytes block = candidate.slice(0, pace.fitting(candidate));
            offset += block.length();
            queueBlock(block);
        }
        return Collections.unmodifiableMap(outstanding);
    }

    Bytes question() {
        Bytes numbers =
                Bytes.of(outstanding.keySet().stream().mapToInt(Long::intValue).toArray());
        return isWrapping() ? numbers.concat(Bytes.of(LAP - 1)) : numbers;
    }

    /** False for a late answer to an earlier question. */
    boolean isAnswer(Bytes numbers) {
        Bytes asked = question();
        return !asked.isEmpty()
                && IntStream.range(0, numbers.length()).allMatch(i -> asked.indexOf(numbers.at(i), 0) >= 0);
    }

    /** Returns whether any block is now known to have arrived. */
    boolean acknowledge(Bytes numbers) {
        boolean fromOldList = isWrapping() && numbers.indexOf(LAP - 1, 0) >= 0;
        return !fromOldList && outstanding.keySet().removeIf(index -> numbers.indexOf((int) (index % LAP), 0) >= 0);
    }

    State save() {
        return State.part()
                .put("data", data.slice(offset))
                .put("next", next)
                .put("blocks", outstanding.entrySet(), BlockSender::saveBlock);
    }

    void restore(State saved) {
        data = saved.getBytes("data");
        next = saved.getLong("next");
        saved.getList("blocks").forEach(block -> outstanding.put(block.getLong("index"), block.getBytes("bytes")));
    }

    static State saveBlock(Map.Entry<Long, Bytes> block) {
        return State.part().put("index", block.getKey()).put("bytes", block.getValue());
    }

    private boolean mayAdvance() {
        return outstanding.isEmpty() || (next % LAP != 0 && !isWrapping() && next - outstanding.firstKey() < MAX_LEAD);
    }

    private boolean isWrapping() {
        return !outstanding.isEmpty() && outstanding.firstKey() > 0 && outstanding.firstKey() % LAP == 0;
    }
}
