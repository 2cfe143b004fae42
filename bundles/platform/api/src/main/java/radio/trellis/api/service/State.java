package radio.trellis.api.service;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.function.Function;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.time.Timer;

/**
 * Live state as plain data, which a different version of a plugin can read. Adding a key needs no new version, since
 * a successor can ask {@link #has}. Raise the version when a key changes its meaning or goes away. Keep a table in
 * a list: keys are searched one by one.
 */
public final class State {
    private final int version;

    /** Keys and values in turn. A map would take five times the room, and thousands of links are saved at once. */
    private final List<Object> entries = new ArrayList<>(2);

    private State(int version) {
        this.version = version;
    }

    /** A service's whole state. */
    public static State version(int version) {
        return new State(version);
    }

    /** A part to put inside another. Its version is that of the whole. */
    public static State part() {
        return new State(0);
    }

    public int version() {
        return version;
    }

    public State put(String key, long value) {
        return set(key, value);
    }

    public State put(String key, double value) {
        return set(key, value);
    }

    public State put(String key, boolean value) {
        return set(key, value);
    }

    public State put(String key, String value) {
        return set(key, value);
    }

    public State put(String key, Bytes value) {
        return set(key, value);
    }

    public State put(String key, Callsign value) {
        return set(key, value);
    }

    public State put(String key, State value) {
        return set(key, value);
    }

    /** Puts a list, each item turned into a part. */
    public <T> State put(String key, Collection<T> items, Function<T, State> toPart) {
        return set(key, items.stream().map(toPart).toArray(State[]::new));
    }

    /** Puts a timer's deadline, if it is running. */
    public State put(String key, Timer timer) {
        timer.deadline().ifPresent(deadline -> put(key, deadline));
        return this;
    }

    public boolean has(String key) {
        return indexOf(key) >= 0;
    }

    public long getLong(String key) {
        return get(key, Long.class);
    }

    public int getInt(String key) {
        return Math.toIntExact(getLong(key));
    }

    public double getDouble(String key) {
        return get(key, Double.class);
    }

    public boolean getBoolean(String key) {
        return get(key, Boolean.class);
    }

    public String getString(String key) {
        return get(key, String.class);
    }

    public Bytes getBytes(String key) {
        return get(key, Bytes.class);
    }

    public Callsign getCallsign(String key) {
        return get(key, Callsign.class);
    }

    public State getPart(String key) {
        return get(key, State.class);
    }

    public List<State> getList(String key) {
        return List.of(get(key, State[].class));
    }

    /** Starts a timer at the deadline that was put, if one was. */
    public void restore(String key, Timer timer) {
        if (has(key)) {
            timer.startAt(getLong(key));
        }
    }

    private State set(String key, Object value) {
        int index = indexOf(key);
        if (index < 0) {
            entries.add(key);
            entries.add(value);
        } else {
            entries.set(index + 1, value);
        }
        return this;
    }

    private int indexOf(String key) {
        for (int index = 0; index < entries.size(); index += 2) {
            if (key.equals(entries.get(index))) {
                return index;
            }
        }
        return -1;
    }

    private <T> T get(String key, Class<T> type) {
        int index = indexOf(key);
        Object value = index < 0 ? null : entries.get(index + 1);
        if (!type.isInstance(value)) {
            throw new IllegalStateException("the saved state has no " + type.getSimpleName() + " named " + key);
        }
        return type.cast(value);
    }
}
