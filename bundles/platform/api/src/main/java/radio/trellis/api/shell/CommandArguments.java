package radio.trellis.api.shell;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import radio.trellis.api.port.Port;

/** Reads the arguments of Gogo commands, so that every command refuses a bad one in the same words. */
public final class CommandArguments {
    private CommandArguments() {}

    /**
     * The port with a name, in any letter case, or a number.
     *
     * @throws IllegalArgumentException naming the ports that there are
     */
    public static Port port(List<Port> ports, String typed) {
        return ports.stream()
                .filter(port -> port.name().equalsIgnoreCase(typed))
                .findFirst()
                .or(() -> ports.stream()
                        .filter(port -> Integer.toString(port.number()).equals(typed))
                        .findFirst())
                .orElseThrow(() -> new IllegalArgumentException("there is no port '" + typed + "'; "
                        + (ports.isEmpty()
                                ? "this node has none"
                                : ports.stream()
                                        .map(Port::name)
                                        .collect(Collectors.joining(", ", "the ports are ", "")))));
    }

    /** The items of a list with commas; none in empty text. */
    public static List<String> list(String typed) {
        return Stream.of(typed.split(",", -1))
                .map(String::strip)
                .filter(item -> !item.isEmpty())
                .toList();
    }

    /**
     * A whole number from 1 to {@code most}.
     *
     * @throws IllegalArgumentException saying so of {@code what}
     */
    public static int number(String what, String typed, int most) {
        long number = typed.matches("\\d{1,18}") ? Long.parseLong(typed) : 0;
        if (number < 1 || number > most) {
            throw new IllegalArgumentException(what + " is a number from 1 to " + most + ", not '" + typed + "'");
        }
        return (int) number;
    }

    /**
     * A PID in hexadecimal: {@code F0} or {@code 0xcf}.
     *
     * @throws IllegalArgumentException saying what a PID looks like
     */
    public static int pid(String typed) {
        if (!typed.matches("(0[xX])?\\p{XDigit}{1,2}")) {
            throw new IllegalArgumentException("'" + typed + "' is not a PID: give two hexadecimal digits, such as F0");
        }
        return Integer.parseInt(typed.replaceFirst("0[xX]", ""), 16);
    }
}
