package radio.trellis.shell.internal;

import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.StringJoiner;
import org.apache.felix.service.command.CommandSession;
import org.apache.felix.service.command.Descriptor;
import org.apache.felix.service.command.Parameter;
import org.jspecify.annotations.Nullable;

/** One way to call a command, read from its method. */
record Signature(String description, List<Argument> options, List<Argument> positionals) {
    /**
     * A parameter of the method.
     *
     * @param flags the ways to spell it, if it is an option
     */
    record Argument(String name, String description, List<String> flags, boolean takesValue, boolean repeats) {
        String placeholder() {
            return name.replaceAll("(?<=[a-z])(?=[A-Z])", "-").toUpperCase(Locale.ROOT);
        }

        String usage() {
            if (flags.isEmpty()) {
                return repeats ? "[" + placeholder() + "...]" : placeholder();
            }
            return String.join(", ", flags) + (takesValue ? " " + placeholder() : "");
        }
    }

    static Signature of(Method method) {
        List<Argument> options = new ArrayList<>();
        List<Argument> positionals = new ArrayList<>();
        for (var parameter : method.getParameters()) {
            String description = text(parameter.getAnnotation(Descriptor.class));
            Parameter option = parameter.getAnnotation(Parameter.class);
            if (option != null) {
                boolean takesValue = option.presentValue().equals(Parameter.UNSPECIFIED);
                options.add(new Argument(parameter.getName(), description, List.of(option.names()), takesValue, false));
            } else if (parameter.getType() != CommandSession.class) {
                positionals.add(new Argument(
                        parameter.getName(),
                        description,
                        List.of(),
                        true,
                        parameter.getType().isArray()));
            }
        }
        return new Signature(text(method.getAnnotation(Descriptor.class)), options, positionals);
    }

    String usage(String command) {
        StringJoiner usage = new StringJoiner(" ").add(command);
        if (!options.isEmpty()) {
            usage.add("[OPTIONS]");
        }
        positionals.forEach(argument -> usage.add(argument.usage()));
        return usage.toString();
    }

    /** The parameter that the word after these arguments would fill. */
    Optional<Argument> next(List<String> arguments) {
        int filled = 0;
        Optional<Argument> awaited = Optional.empty();
        for (String typed : arguments) {
            Optional<Argument> option = options.stream()
                    .filter(each -> each.flags().contains(typed))
                    .findFirst();
            if (awaited.isEmpty() && option.isEmpty()) {
                filled++;
            }
            awaited = awaited.isPresent() ? Optional.empty() : option.filter(Argument::takesValue);
        }
        if (awaited.isPresent()) {
            return awaited;
        }
        return filled < positionals.size()
                ? Optional.of(positionals.get(filled))
                : positionals.stream().filter(Argument::repeats).findFirst();
    }

    private static String text(@Nullable Descriptor descriptor) {
        return descriptor == null ? "" : descriptor.value();
    }
}
