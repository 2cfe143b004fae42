package radio.trellis.drats.internal.transfer;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.service.State;

/** The receiving half of the reliable stream. */
final class BlockReceiver {
    private static final int LAP = BlockSender.LAP;
    private static final int MAX_EARLY_BYTES = 64 * 1024;

    private final Map<Long, Bytes> early = new TreeMap<>();
    private long next;

    /** Takes a block, and returns those that are now in order. */
    List<Bytes> add(int number, Bytes block) {
        long index = indexOf(number);
        int held = early.values().stream().mapToInt(Bytes::length).sum();
        if (index == next || (index > next && held < MAX_EARLY_BYTES)) {
            early.putIfAbsent(index, block);
        }
        List<Bytes> ready = new ArrayList<>();
        for (Bytes each = early.remove(next); each != null; each = early.remove(next)) {
            ready.add(each);
            next++;
        }
        return ready;
    }

    /** Those of the numbers that have arrived. Like D-RATS it forgets a lap once the next has begun. */
    Bytes answer(Bytes numbers) {
        long lapStart = Math.max(0, next - 1) / LAP * LAP;
        return Bytes.of(IntStream.range(0, numbers.length())
                .map(numbers::at)
                .distinct()
                .filter(number ->
                        early.containsKey(indexOf(number)) || (indexOf(number) >= lapStart && indexOf(number) < next))
                .toArray());
    }

    boolean hasBegun() {
        return next > 0;
    }

    State save() {
        return State.part().put("next", next).put("blocks", early.entrySet(), BlockSender::saveBlock);
    }

    void restore(State saved) {
        next = saved.getLong("next");
        saved.getList("blocks").forEach(block -> early.put(block.getLong("index"), block.getBytes("bytes")));
    }

    /** The nearest place in the stream that has this number. */
    private long indexOf(int number) {
        return next + (byte) (number - next);
    }
}
