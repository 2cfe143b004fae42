package radio.trellis.shell.internal;

import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;
import java.util.stream.Stream;
import org.apache.felix.service.command.CommandSession;
import org.apache.felix.service.command.Descriptor;
import org.apache.felix.service.command.Parameter;
import org.osgi.service.component.annotations.Component;
import radio.trellis.api.shell.CommandArguments;
import radio.trellis.api.text.Table;
import radio.trellis.api.time.Durations;

/** Help, and the few tools that a pipeline or a script needs. */
@Component(
        service = ShellCommands.class,
        property = {
            "osgi.command.scope=shell",
            "osgi.command.function=cat",
            "osgi.command.function=echo",
            "osgi.command.function=grep",
            "osgi.command.function=head",
            "osgi.command.function=help",
            "osgi.command.function=sleep"
        })
public final class ShellCommands {
    private static final int DEFAULT_HEAD = 10;

    @Descriptor("List the commands, or explain one")
    public String help(CommandSession session) {
        Catalog catalog = new Catalog(session);
        return summary(
                        catalog,
                        catalog.names().stream()
                                .filter(name -> !Catalog.isFrameworks(name))
                                .toList())
                + "\n\n'help COMMAND' says more. The scope may be left out where the rest is clear. 'exit' leaves."
                + "\nPlugin authors also have 'help felix' and 'help scr'.";
    }

    @Descriptor("Explain a command, or list those of one scope")
    public String help(CommandSession session, String command) {
        Catalog catalog = new Catalog(session);
        String scope = command.toLowerCase(Locale.ROOT).replaceFirst(":?$", ":");
        List<String> inScope =
                catalog.names().stream().filter(name -> name.startsWith(scope)).toList();
        StringJoiner text = new StringJoiner("\n\n");
        if (inScope.isEmpty() || !catalog.meanings(command).isEmpty()) {
            String name = catalog.withScope(command);
            catalog.signatures(name).forEach(signature -> text.add(explain(name, signature)));
        }
        if (!inScope.isEmpty()) {
            text.add(summary(catalog, inScope));
        }
        return text.toString();
    }

    @Descriptor("Print the arguments")
    public void echo(String... text) {
        CommandIo.current().println(String.join(" ", text));
    }

    @Descriptor("Copy the input, as in: cat < FILE")
    public void cat(CommandSession session) throws IOException {
        // Whatever is redirected to a file passes through here.
        Object hidden = session.get(Secrets.VARIABLE);
        copy(line -> true, Long.MAX_VALUE, line -> hidden instanceof Secrets secrets ? secrets.mask(line) : line);
        if (CommandIo.current().out().checkError()) {
            throw new IOException("the output could not all be written");
        }
    }

    @Descriptor("Keep the lines that match, as in: node:heard | grep N0")
    public void grep(
            @Descriptor("ignore letter case") @Parameter(names = "-i", presentValue = "true", absentValue = "false")
                    boolean anyCase,
            @Descriptor("keep the lines that do not match")
                    @Parameter(names = "-v", presentValue = "true", absentValue = "false")
                    boolean inverted,
            @Descriptor("a regular expression; if no line is kept, the command fails") String pattern)
            throws IOException {
        Pattern wanted;
        try {
            wanted = Pattern.compile(pattern, anyCase ? Pattern.CASE_INSENSITIVE | Pattern.UNICODE_CASE : 0);
        } catch (PatternSyntaxException e) {
            throw new IllegalArgumentException(
                    "'" + pattern + "' is not a regular expression: " + e.getDescription(), e);
        }
        if (copy(line -> wanted.matcher(line).find() != inverted, Long.MAX_VALUE) == 0) {
            throw new IllegalArgumentException("");
        }
    }

    @Descriptor("Keep the first ten lines")
    public void head() throws IOException {
        copy(line -> true, DEFAULT_HEAD);
    }

    @Descriptor("Keep so many of the first lines")
    public void head(String lines) throws IOException {
        copy(line -> true, CommandArguments.number("LINES", lines.replaceFirst("^-", ""), Integer.MAX_VALUE));
    }

    @Descriptor("Wait, in a script")
    public void sleep(@Descriptor("such as 500ms or 10s") String time) throws InterruptedException {
        pause(Durations.parse(time.matches("[\\d.]+") ? time + "s" : time));
    }

    @SuppressWarnings("ReturnValueIgnored") // Nobody counts the latch down.
    static void pause(Duration time) throws InterruptedException {
        new CountDownLatch(1).await(time.toNanos(), TimeUnit.NANOSECONDS);
    }

    private static long copy(Predicate<String> kept, long most) throws IOException {
        return copy(kept, most, UnaryOperator.identity());
    }

    private static long copy(Predicate<String> kept, long most, UnaryOperator<String> shown) throws IOException {
        CommandIo io = CommandIo.current();
        long count = 0;
        while (count < most) {
            Optional<String> line = io.readLine();
            if (line.isEmpty()) {
                break;
            }
            if (kept.test(line.get())) {
                count++;
                if (!io.println(shown.apply(line.get()))) {
                    break;
                }
            }
        }
        return count;
    }

    private static String summary(Catalog catalog, List<String> names) {
        Table table = new Table("", "");
        String scope = "";
        for (String name : names) {
            if (!name.startsWith(scope)) {
                table.add("", "");
            }
            scope = name.substring(0, name.indexOf(':') + 1);
            table.add(
                    name,
                    catalog.signatures(name).stream()
                            .map(Signature::description)
                            .filter(text -> !text.isEmpty())
                            .findFirst()
                            .orElse(""));
        }
        return table.toString().strip();
    }

    private static String explain(String command, Signature signature) {
        Table arguments = new Table("", "");
        Stream.concat(signature.positionals().stream(), signature.options().stream())
                .filter(argument ->
                        !argument.description().isEmpty() || !argument.flags().isEmpty())
                .forEach(argument -> arguments.add("    " + argument.usage(), argument.description()));
        return (signature.usage(command) + "\n  " + signature.description() + arguments).stripTrailing();
    }
}
