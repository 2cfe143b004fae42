package radio.trellis.prompt.internal.sys;

import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import radio.trellis.api.admin.Supervisor;
import radio.trellis.api.port.Port;
import radio.trellis.prompt.internal.Words;

/** {@code SYS INTERFACE}: puts a port into, or takes it out of, the lists of the sections that use ports. */
final class Interfaces implements Subcommand.Action {
    static final String USAGE = "port [APRS|DIGI|ROUTER|SMART ON|OFF] [QUALITY 1..255]";

    private static final int USUAL_QUALITY = 192;

    /** A list of ports. An item may carry more after a colon. */
    private enum Role {
        APRS("aprs", "ports"),
        DIGI("digipeater", "ports"),
        ROUTER("netrom", "ports"),
        SMART("digipeater", "smart");

        private final String section;
        private final String key;

        Role(String section, String key) {
            this.section = section;
            this.key = key;
        }
    }

    private final Controls controls;
    private final Supervisor node;

    Interfaces(Controls controls, Supervisor node) {
        this.controls = controls;
        this.node = node;
    }

    @Override
    public List<String> run(Words typed) {
        Optional<String> named = node.ports().stream()
                .filter(port -> port.name().equalsIgnoreCase(typed.first())
                        || typed.first().equals(String.valueOf(port.number())))
                .map(Port::name)
                .findFirst();
        if (named.isEmpty()) {
            return List.of();
        }
        String port = named.get();
        Words setting = Words.of(typed.rest());
        if (Subcommand.asks(setting)) {
            return List.of(Stream.of(Role.values())
                    .map(role -> role + " "
                            + item(role, port)
                                    .map(item -> "ON" + item.substring(port.length()))
                                    .orElse("OFF"))
                    .collect(Collectors.joining(", ", port + ": ", "")));
        }
        if (setting.first().equals("TCP")) {
            return List.of(
                    "Sorry, there is no TCP switch: a link over the internet is a port of its own, with driver axudp or agwpe",
                    "Switch DIGI, SMART or ROUTER on that port - P lists them");
        }
        if (setting.first().equals("QUALITY") && setting.rest().matches("\\d{1,3}")) {
            return item(Role.ROUTER, port).isEmpty()
                    ? List.of("Sorry, ROUTER is OFF on " + port)
                    : put(Role.ROUTER, port, port + ":" + setting.rest());
        }
        return Stream.of(Role.values())
                .filter(role -> role.name().equals(setting.first()))
                .findFirst()
                .flatMap(role -> Subcommand.onOrOff(setting.rest()).map(on -> turn(role, port, on)))
                .orElse(List.of());
    }

    private List<String> turn(Role role, String port, boolean on) {
        if (item(role, port).isPresent() == on) {
            return List.of("Ok");
        }
        if (on && role == Role.SMART && item(Role.DIGI, port).isEmpty()) {
            return List.of("Sorry, DIGI is OFF on " + port);
        }
        if (on) {
            return put(role, port, role == Role.ROUTER ? port + ":" + USUAL_QUALITY : port);
        }
        List<String> others = others(role, port);
        if (!others.isEmpty()) {
            return controls.set(role.section, role.key, String.join(", ", others));
        }
        if (role == Role.SMART) {
            return controls.unset(role.section, role.key);
        }
        // An empty list means every port, so the last one can go only with its section.
        boolean nothingElse = Set.of(role.key)
                .containsAll(controls.section(role.section).orElseThrow().keySet());
        return nothingElse
                ? controls.remove(role.section)
                : List.of("Sorry, " + port + " is the last port of [" + role.section
                        + "], whose other settings would be lost");
    }

    private List<String> put(Role role, String port, String item) {
        return controls.set(
                role.section,
                role.key,
                Stream.concat(others(role, port).stream(), Stream.of(item)).collect(Collectors.joining(", ")));
    }

    private Optional<String> item(Role role, String port) {
        return items(role).stream().filter(item -> names(item, port)).findFirst();
    }

    private List<String> others(Role role, String port) {
        return items(role).stream().filter(item -> !names(item, port)).toList();
    }

    private List<String> items(Role role) {
        Optional<Map<String, Object>> section = controls.section(role.section);
        Object value = section.map(keys -> keys.get(role.key)).orElse(List.of());
        Collection<?> given = value instanceof Object[] array ? List.of(array) : (Collection<?>) value;
        return given.isEmpty() && section.isPresent() && role != Role.SMART
                ? node.ports().stream().map(Port::name).toList()
                : given.stream().map(String::valueOf).toList();
    }

    private static boolean names(String item, String port) {
        return item.split(":", 2)[0].strip().equalsIgnoreCase(port);
    }
}
