package radio.trellis.rose.internal.engine;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import radio.trellis.api.service.State;
import radio.trellis.rose.internal.wire.Fragment;

/** A queue of data that counts against the switch's budget. */
final class Fragments {
    /** What a fragment costs beyond its bytes, so that a flood of empty ones is bounded too. */
    private static final int OVERHEAD = 32;

    private final Budget budget;
    private final Deque<Fragment> queue = new ArrayDeque<>(2);
    private int bytes;

    Fragments(Budget budget) {
        this.budget = budget;
    }

    void add(Fragment fragment) {
        queue.add(fragment);
        bytes += fragment.bytes().length();
        budget.add(fragment.bytes().length() + OVERHEAD);
    }

    Fragment first() {
        return queue.element();
    }

    Fragment take() {
        Fragment fragment = queue.remove();
        bytes -= fragment.bytes().length();
        budget.add(-fragment.bytes().length() - OVERHEAD);
        return fragment;
    }

    List<Fragment> takeAll() {
        List<Fragment> all = new ArrayList<>(queue.size());
        while (!isEmpty()) {
            all.add(take());
        }
        return all;
    }

    boolean isEmpty() {
        return queue.isEmpty();
    }

    int size() {
        return queue.size();
    }

    int bytes() {
        return bytes;
    }

    int cost() {
        return bytes + OVERHEAD * queue.size();
    }

    void save(State state) {
        state.put(
                "fragments",
                queue,
                data -> State.part()
                        .put("q", data.qualified())
                        .put("m", data.more())
                        .put("bytes", data.bytes()));
    }

    void restore(State saved) {
        saved.getList("fragments")
                .forEach(part -> add(new Fragment(part.getBoolean("q"), part.getBoolean("m"), part.getBytes("bytes"))));
    }
}
