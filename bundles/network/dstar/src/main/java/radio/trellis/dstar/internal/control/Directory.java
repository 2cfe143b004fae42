package radio.trellis.dstar.internal.control;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import radio.trellis.api.service.State;
import radio.trellis.api.text.Table;
import radio.trellis.dstar.internal.wire.Addresses;
import radio.trellis.dstar.internal.wire.Calls;

/** Where stations and repeaters were last known to be, by the keys of the control protocol. */
public final class Directory {
    public static final String REPEATER = "/";
    public static final String ADDRESS = "@";

    private static final int MAX_ENTRIES = 20_000;

    private record Known(Location location, long since) {}

    private final Map<String, Known> entries = new LinkedHashMap<>();

    /** The key that a URCALL asks for: {@code /N0RPT B} is a repeater, and a callsign is a station. */
    public static Optional<String> keyFor(String urCall) {
        boolean repeater = urCall.startsWith(REPEATER);
        String field = repeater ? Calls.field(urCall.substring(1, Calls.LENGTH - 1), Calls.module(urCall)) : urCall;
        return Calls.isStation(field) ? Optional.of(repeater ? REPEATER + field : field) : Optional.empty();
    }

    public Optional<Location> get(String key) {
        return learntSince(key, Long.MIN_VALUE);
    }

    public Optional<Location> learntSince(String key, long time) {
        return Optional.ofNullable(entries.get(key))
                .filter(known -> known.since() >= time)
                .map(Known::location);
    }

    public void put(String key, Location location, long now) {
        entries.remove(key);
        entries.put(key, new Known(location, now));
        if (entries.size() > MAX_ENTRIES) {
            entries.remove(entries.keySet().iterator().next());
        }
    }

    /** Applies news to what is held. A repeater's new address is also that of every station on it. */
    public void update(String key, Location location, long now) {
        if (key.startsWith(REPEATER)) {
            entries.entrySet()
                    .removeIf(entry -> entry.getKey().startsWith(ADDRESS)
                            && entry.getValue().location().repeater().equals(location.repeater()));
            entries.replaceAll((unused, known) -> known.location().repeater().equals(location.repeater())
                    ? new Known(location, known.since())
                    : known);
        } else if (entries.containsKey(key)) {
            put(key, location, now);
        }
    }

    /** Withdrawing a repeater withdraws all that leads to it. */
    public void withdraw(String key) {
        entries.remove(key);
        if (key.startsWith(REPEATER)) {
            entries.values().removeIf(known -> known.location().repeater().equals(key.substring(1)));
        }
    }

    public void clear() {
        entries.clear();
    }

    public void list(String service, Table table) {
        entries.forEach((key, known) -> table.add(
                service,
                key.strip(),
                known.location().repeater(),
                Addresses.format(known.location().address())));
    }

    public State save() {
        return State.part()
                .put(
                        "entries",
                        entries.entrySet(),
                        entry -> State.part()
                                .put("key", entry.getKey())
                                .put("repeater", entry.getValue().location().repeater())
                                .put(
                                        "address",
                                        Addresses.format(
                                                entry.getValue().location().address()))
                                .put("since", entry.getValue().since()));
    }

    public void restore(State saved) {
        saved.getList("entries")
                .forEach(entry -> put(
                        entry.getString("key"),
                        new Location(entry.getString("repeater"), Addresses.parse(entry.getString("address"))),
                        entry.getLong("since")));
    }
}
