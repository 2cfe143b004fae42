package radio.trellis.suite.harness;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;

/** What has arrived from another thread and has not yet been taken. */
public final class Inbox<T> {
    private final List<T> items = new ArrayList<>();

    public synchronized void add(T item) {
        items.add(item);
        notifyAll();
    }

    /** Waits for the oldest item that matches and takes it. The others stay. */
    public synchronized T take(String what, Predicate<? super T> wanted) {
        if (!Wait.on(this, Wait.PATIENCE, () -> items.stream().anyMatch(wanted))) {
            throw new AssertionError("waited in vain for " + what);
        }
        T item = items.stream().filter(wanted).findFirst().orElseThrow();
        items.remove(item);
        return item;
    }

    public synchronized List<T> drain() {
        List<T> all = List.copyOf(items);
        items.clear();
        return all;
    }
}
