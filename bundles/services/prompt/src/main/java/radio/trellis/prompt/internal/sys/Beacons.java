package radio.trellis.prompt.internal.sys;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import radio.trellis.prompt.internal.Words;

/** {@code SYS BEACON}. The beacon's name may be left out where there is only one. */
final class Beacons implements Subcommand.Action {
    static final String USAGE = "? | [name] EVERY time | TEXT text | ID call | BROADCAST";

    private static final Map<String, String> KEYS = Map.of("EVERY", "every", "TEXT", "text", "ID", "to");

    private final Controls controls;

    Beacons(Controls controls) {
        this.controls = controls;
    }

    @Override
    public List<String> run(Words typed) {
        if (Subcommand.asks(typed)) {
            return controls.run("beacon:list");
        }
        List<String> names = controls.names("beacon");
        Optional<String> named =
                names.stream().filter(typed.first()::equalsIgnoreCase).findFirst();
        if (named.isEmpty() && names.size() != 1) {
            return List.of(
                    names.isEmpty()
                            ? "Sorry, there is no [beacon] section"
                            : "Sorry, name one of " + String.join(" ", names));
        }
        String name = named.orElse(names.get(0));
        Words order = named.isPresent() ? Words.of(typed.rest()) : typed;
        if (order.first().equals("BROADCAST")) {
            return controls.run("beacon:send", name);
        }
        String key = KEYS.get(order.first());
        return key == null || order.rest().isEmpty() ? List.of() : controls.set("beacon " + name, key, order.rest());
    }
}
