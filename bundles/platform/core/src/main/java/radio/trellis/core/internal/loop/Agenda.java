package radio.trellis.core.internal.loop;

import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import radio.trellis.api.common.Registration;

/** Tasks waiting for their time. Those with the same deadline run in the order given. Thread-safe. */
public final class Agenda {
    public static final long NEVER = Long.MAX_VALUE;

    private final TreeSet<Entry> entries = new TreeSet<>();
    private long added;

    public synchronized Registration add(long deadline, Runnable task) {
        Entry entry = new Entry(deadline, added++, task);
        entries.add(entry);
        return entry;
    }

    public synchronized long nextDeadline() {
        return entries.isEmpty() ? NEVER : entries.first().deadline;
    }

    public synchronized @Nullable Runnable pollDue(long now) {
        if (nextDeadline() > now || entries.isEmpty()) {
            return null;
        }
        Entry due = entries.first();
        entries.remove(due);
        return due.task;
    }

    private final class Entry implements Registration, Comparable<Entry> {
        private final long deadline;
        private final long order;
        private final Runnable task;

        Entry(long deadline, long order, Runnable task) {
            this.deadline = deadline;
            this.order = order;
            this.task = task;
        }

        @Override
        public void close() {
            synchronized (Agenda.this) {
                entries.remove(this);
            }
        }

        @Override
        public int compareTo(Entry other) {
            return deadline != other.deadline
                    ? Long.compare(deadline, other.deadline)
                    : Long.compare(order, other.order);
        }
    }
}
