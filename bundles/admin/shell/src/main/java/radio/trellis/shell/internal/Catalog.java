package radio.trellis.shell.internal;

import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.felix.gogo.runtime.CommandProxy;
import org.apache.felix.gogo.runtime.CommandSessionImpl;
import org.apache.felix.service.command.CommandSession;

/** The commands that a Gogo session has now. */
final class Catalog {
    /** A name that several scopes have means the one in these, if it is there. */
    private static final List<String> FAVOURED_SCOPES = List.of("shell:", "node:", "plugin:");

    private final CommandSession session;

    Catalog(CommandSession session) {
        this.session = session;
    }

    /** Whether a command is Felix's own, and so meant for plugin authors. */
    static boolean isFrameworks(String command) {
        return command.matches("(cm|felix|scr):.*");
    }

    /** Each with its scope, in order. */
    List<String> names() {
        return ((Set<?>) session.get(CommandSessionImpl.COMMANDS))
                .stream()
                        .map(Object::toString)
                        // Gogo keeps the names of commands that have gone, and has a few of its own for programmers.
                        .filter(name -> session.get(name) != null && !name.startsWith("osgi:"))
                        .sorted()
                        .toList();
    }

    /** The commands that a name, with or without its scope, could mean. */
    List<String> meanings(String typed) {
        String name = typed.equals("?") ? "help" : typed.toLowerCase(Locale.ROOT);
        List<String> all = names().stream()
                .filter(known -> known.equals(name) || known.endsWith(":" + name))
                .toList();
        return FAVOURED_SCOPES.stream()
                .map(scope -> scope + name)
                .filter(all::contains)
                .findFirst()
                .map(List::of)
                .orElse(all);
    }

    /**
     * The one command that a name means.
     *
     * @throws IllegalArgumentException with the likely ones, if there is not exactly one
     */
    String withScope(String typed) {
        List<String> meanings = meanings(typed);
        if (meanings.size() == 1) {
            return meanings.get(0);
        }
        if (!meanings.isEmpty()) {
            throw new IllegalArgumentException("'" + typed + "' could be " + String.join(" or ", meanings));
        }
        throw new IllegalArgumentException("unknown command '" + typed + "'; 'help' lists them");
    }

    /** From the fewest arguments to the most. */
    List<Signature> signatures(String command) {
        if (!(session.get(command) instanceof CommandProxy proxy)) {
            return List.of();
        }
        String function = command.substring(command.indexOf(':') + 1);
        Object target = proxy.getTarget();
        try {
            return Stream.ofNullable(target)
                    .flatMap(service -> Stream.of(service.getClass().getMethods()))
                    .filter(method -> method.getName().equalsIgnoreCase(function)
                            || method.getName().equals("_" + function))
                    .map(Signature::of)
                    .sorted(Comparator.comparingInt(
                            signature -> signature.positionals().size()))
                    .toList();
        } finally {
            proxy.ungetTarget();
        }
    }

    String usage(String command) {
        return signatures(command).stream()
                .map(signature -> signature.usage(command))
                .collect(Collectors.joining("\n   or: ", "usage: ", ""));
    }
}
