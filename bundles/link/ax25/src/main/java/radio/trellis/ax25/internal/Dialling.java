package radio.trellis.ax25.internal;

import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.common.Pid;
import radio.trellis.api.connection.Address;
import radio.trellis.api.frame.Hop;
import radio.trellis.api.port.Port;
import radio.trellis.api.port.Ports;

/** Makes sense of an {@code ax25:} address. Each method throws IllegalArgumentException with words for the caller. */
final class Dialling {
    private static final Pattern HEX_BYTE = Pattern.compile("(?:0[xX])?(\\p{XDigit}{1,2})");

    private Dialling() {}

    /** An address as typed at a command, where the scheme may be left out. */
    static Address typed(String text) {
        String prefix = Route.SCHEME + ":";
        return Address.parse(text.regionMatches(true, 0, prefix, 0, prefix.length()) ? text : prefix + text);
    }

    static Callsign station(Address address) {
        return Callsign.parse(address.target().substring(address.target().lastIndexOf('/') + 1));
    }

    /** The port named; else the only one; else the one where the first station on the way was heard. */
    static Port port(Ports ports, Address to) {
        Callsign nearest = path(to).stream()
                .filter(hop -> !hop.repeated())
                .map(Hop::call)
                .findFirst()
                .orElse(station(to));
        Port port = to.place().map(name -> named(ports, name)).orElseGet(() -> whereHeard(ports, nearest));
        if (!port.state().up()) {
            throw new IllegalArgumentException("port " + port.name() + " is " + port.state());
        }
        return port;
    }

    static Route route(Port port, Optional<Callsign> from, Address to) {
        for (String option : to.options().keySet()) {
            if (!option.equals(Route.VIA) && !option.equals(Route.PID) && !option.equals(Route.FRAMES)) {
                throw new IllegalArgumentException(
                        "ax25 has no option '" + option + "'; there are via, pid, frames and from");
            }
        }
        if (!to.option(Route.FRAMES).orElse("whole").equals("whole")) {
            throw new IllegalArgumentException("the only value of frames is whole");
        }
        Callsign local = from.filter(call -> !call.isPlaceholder())
                .orElseThrow(() -> new IllegalArgumentException("there is no valid callsign to call from"));
        if (local.equals(station(to))) {
            throw new IllegalArgumentException(local + " cannot call itself; use another SSID");
        }
        return new Route(port.name(), local, station(to), path(to));
    }

    /** The PID of the connection; {@link Pid#TEXT} for the plain one. */
    static int pid(Address address) {
        Matcher digits = HEX_BYTE.matcher(address.option(Route.PID).orElse("F0"));
        if (!digits.matches()) {
            throw new IllegalArgumentException("pid is one byte in hexadecimal, such as CF");
        }
        int pid = Integer.parseInt(digits.group(1), 16);
        if (pid == Pid.SEGMENT) {
            throw new IllegalArgumentException("PID 08 marks AX.25's own segments and cannot be dialled");
        }
        return pid;
    }

    static Port named(Ports ports, String name) {
        return ports.find(name)
                .orElseThrow(
                        () -> new IllegalArgumentException("there is no port '" + name + "'; " + choice(ports.all())));
    }

    private static List<Hop> path(Address address) {
        return Route.parsePath(address.option(Route.VIA).orElse(""));
    }

    private static Port whereHeard(Ports ports, Callsign station) {
        List<Port> all = ports.all();
        List<Port> heardOn = all.size() == 1
                ? all
                : all.stream().filter(port -> port.heard(station).isPresent()).toList();
        if (heardOn.isEmpty()) {
            throw new IllegalArgumentException(station + " has not been heard on any port; " + choice(all));
        }
        if (heardOn.size() > 1) {
            throw new IllegalArgumentException(
                    station + " is ambiguous: it has been heard on several ports; " + choice(heardOn));
        }
        return heardOn.get(0);
    }

    private static String choice(List<Port> ports) {
        return ports.isEmpty()
                ? "the node has no ports"
                : "name one of " + ports.stream().map(Port::name).collect(Collectors.joining(", "));
    }
}
