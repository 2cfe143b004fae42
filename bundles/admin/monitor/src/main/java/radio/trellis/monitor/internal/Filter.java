package radio.trellis.monitor.internal;

import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.frame.Frame;
import radio.trellis.api.frame.FrameType;
import radio.trellis.api.frame.Hop;
import radio.trellis.api.monitor.MonitoredFrame;
import radio.trellis.api.shell.CommandArguments;

/** Which frames a watcher wants. An empty set lets everything through. */
record Filter(Set<String> ports, Set<String> calls, Set<FrameType> types, Set<Integer> pids, Set<Boolean> sent) {
    /** Reads the options of {@code node:monitor}, each a list with commas. */
    static Filter parse(Set<String> ports, String calls, String types, String pids, String direction) {
        return new Filter(
                ports,
                each(calls, call -> Stream.of(call(call))),
                each(types, Filter::types),
                each(pids, pid -> Stream.of(CommandArguments.pid(pid))),
                each(direction, way -> Stream.of(isSent(way))));
    }

    boolean matches(Sighting sighting) {
        if (!allows(ports, sighting.port()) || !allows(sent, sighting.sent())) {
            return false;
        }
        return (calls.isEmpty() && types.isEmpty() && pids.isEmpty())
                || sighting.parts().filter(this::matches).isPresent();
    }

    private boolean matches(MonitoredFrame monitored) {
        Frame frame = monitored.frame();
        Stream<Callsign> named = Stream.concat(
                Stream.of(frame.source(), frame.destination()),
                frame.path().stream().map(Hop::call));
        return allows(types, monitored.control().type())
                && allows(pids, monitored.pid())
                && named.anyMatch(call -> allows(calls, call.base()) || calls.contains(withSsid(call)));
    }

    private static <T> boolean allows(Set<T> wanted, T value) {
        return wanted.isEmpty() || wanted.contains(value);
    }

    private static <T> Set<T> each(String list, Function<String, Stream<T>> reader) {
        return CommandArguments.list(list).stream().flatMap(reader).collect(Collectors.toUnmodifiableSet());
    }

    /** N0NOD means every SSID, and N0NOD-0 only the first. */
    private static String call(String typed) {
        Callsign call = Callsign.parse(typed);
        return typed.contains("-") ? withSsid(call) : call.base();
    }

    private static String withSsid(Callsign call) {
        return call.base() + "-" + call.ssid();
    }

    private static Stream<FrameType> types(String typed) {
        List<FrameType> named = Stream.of(FrameType.values())
                .filter(type -> typed.equalsIgnoreCase(type.name())
                        || (typed.equalsIgnoreCase("S") && type.isSupervisory())
                        || (typed.equalsIgnoreCase("U") && type.isUnnumbered()))
                .toList();
        if (named.isEmpty()) {
            throw new IllegalArgumentException(
                    "'" + typed + "' is not a type of frame; use S, U or one of " + List.of(FrameType.values()));
        }
        return named.stream();
    }

    private static boolean isSent(String typed) {
        return switch (typed.toLowerCase(Locale.ROOT)) {
            case "tx", "out" -> true;
            case "rx", "in" -> false;
            default -> throw new IllegalArgumentException("the direction is rx or tx, not '" + typed + "'");
        };
    }
}
