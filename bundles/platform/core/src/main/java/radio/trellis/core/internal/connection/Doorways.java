package radio.trellis.core.internal.connection;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Function;
import radio.trellis.api.connection.Address;
import radio.trellis.api.connection.CloseReason;
import radio.trellis.core.internal.service.Slot;

/** Listeners by address, or networks by scheme, in any letter case. Guarded by the node's lock. */
final class Doorways {
    private final Object lock;
    private final Map<String, Doorway> byLabel = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);

    Doorways(Object lock) {
        this.lock = lock;
    }

    Optional<Doorway> find(String label) {
        return Optional.ofNullable(byLabel.get(label));
    }

    /** The listener for an address: on its port, else on its network, else on every network. */
    Optional<Doorway> match(Address local) {
        return find(local.toString())
                .or(() -> local.callsign()
                        .flatMap(call -> find(new Address(local.scheme(), call.toString(), local.options()).toString())
                                .or(() ->
                                        find(new Address(Address.CALL, call.toString(), local.options()).toString()))));
    }

    List<String> labels() {
        return List.copyOf(byLabel.keySet());
    }

    boolean hasAnyIn(Slot slot) {
        return byLabel.values().stream().anyMatch(doorway -> doorway.slot().equals(slot));
    }

    /**
     * The doorway that a predecessor left under this label, or else a new one.
     *
     * @param taken makes the exception for a label that a running service holds, from that service's name
     * @param onCreated given the doorway if it is new
     */
    Doorway take(Slot slot, String label, Function<String, RuntimeException> taken, Consumer<Doorway> onCreated) {
        Doorway existing = byLabel.get(label);
        if (existing != null) {
            if (!existing.isUnattended()) {
                throw taken.apply(existing.slot().toString());
            }
            if (existing.slot().equals(slot)) {
                return existing;
            }
            existing.release(CloseReason.NORMAL);
        }
        Doorway created = new Doorway(lock, slot, label, released -> byLabel.remove(label, released));
        byLabel.put(label, created);
        onCreated.accept(created);
        return created;
    }
}
