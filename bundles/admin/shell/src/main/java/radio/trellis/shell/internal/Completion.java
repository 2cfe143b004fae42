package radio.trellis.shell.internal;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.felix.service.command.CommandSession;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import radio.trellis.api.admin.Supervisor;
import radio.trellis.api.port.Port;
import radio.trellis.api.shell.ArgumentCompleter;
import radio.trellis.api.text.AirText;
import radio.trellis.shell.wire.Words;
import radio.trellis.shell.wire.Words.Word;

/** What Tab offers. */
final class Completion {
    private static final Logger LOG = LoggerFactory.getLogger(Completion.class);
    private static final int MAX_CANDIDATES = 1000;

    private final Supervisor node;
    private final Supplier<List<String>> plugins;
    private final Supplier<List<ArgumentCompleter>> extensions;

    Completion(Supervisor node, Supplier<List<String>> plugins, Supplier<List<ArgumentCompleter>> extensions) {
        this.node = node;
        this.plugins = plugins;
        this.extensions = extensions;
    }

    /** The words that the last one of a line could become. */
    List<String> complete(CommandSession session, String line) {
        List<String> before = new ArrayList<>();
        String typed = "";
        for (Word word : Words.split(line)) {
            if (word.precedesCommand()) {
                before.clear();
            } else if (word.end() == line.length()) {
                typed = word.text();
            } else {
                before.add(word.text());
            }
        }
        String start = typed;
        return candidates(session, before, typed)
                .filter(word -> word.regionMatches(true, 0, start, 0, start.length()))
                .filter(word -> AirText.display(word).equals(word))
                .distinct()
                .limit(MAX_CANDIDATES)
                .sorted()
                .toList();
    }

    private Stream<String> candidates(CommandSession session, List<String> before, String typed) {
        Catalog catalog = new Catalog(session);
        if (before.isEmpty()) {
            return commands(catalog, typed);
        }
        List<String> meanings = catalog.meanings(before.get(0));
        if (meanings.size() != 1) {
            return Stream.empty();
        }
        String command = meanings.get(0);
        List<String> arguments = List.copyOf(before.subList(1, before.size()));
        List<Signature> signatures = catalog.signatures(command);
        if (typed.startsWith("-")) {
            return signatures.stream()
                    .flatMap(signature -> signature.options().stream())
                    .flatMap(option -> option.flags().stream());
        }
        return Stream.concat(
                signatures.stream()
                        .flatMap(signature -> signature.next(arguments).stream())
                        .map(argument ->
                                command.startsWith("plugin:") && argument.name().equals("name")
                                        ? "plugin"
                                        : argument.name())
                        .flatMap(parameter -> values(session, parameter, typed)),
                extensions.get().stream().flatMap(extension -> ask(extension, command, arguments)));
    }

    private static Stream<String> commands(Catalog catalog, String typed) {
        List<String> names = catalog.names();
        if (names.stream().anyMatch(name -> name.startsWith(typed))) {
            return names.stream();
        }
        return names.stream().map(name -> name.substring(name.indexOf(':') + 1));
    }

    private Stream<String> values(CommandSession session, String parameter, String typed) {
        return switch (parameter) {
            case "port", "ports" -> node.ports().stream().map(Port::name);
            case "plugin" -> plugins.get().stream();
            case "file" -> files(session.currentDir(), typed).stream();
            case "command" -> commands(new Catalog(session), typed);
            case "call", "calls", "via" -> node.ports().stream().flatMap(Completion::heard);
            case "address" -> node.ports().stream().flatMap(port -> addresses(port, typed));
            default -> Stream.empty();
        };
    }

    private static Stream<String> addresses(Port port, String typed) {
        String prefix = "ax25:" + port.name() + "/";
        return typed.startsWith(prefix) ? heard(port).map(prefix::concat) : Stream.of(prefix);
    }

    private static Stream<String> heard(Port port) {
        return port.heard().stream().map(heard -> heard.call().toString());
    }

    private static List<String> files(Path directory, String typed) {
        String folder = typed.substring(0, typed.lastIndexOf('/') + 1);
        try (Stream<Path> files = Files.list(directory.resolve(folder))) {
            return files.map(file -> folder + file.getFileName() + (Files.isDirectory(file) ? "/" : ""))
                    .filter(name -> name.startsWith(typed))
                    .limit(MAX_CANDIDATES)
                    .toList();
        } catch (IOException | UncheckedIOException | InvalidPathException e) {
            return List.of();
        }
    }

    private static Stream<String> ask(ArgumentCompleter extension, String command, List<String> arguments) {
        try {
            return List.copyOf(extension.candidates(command, arguments)).stream();
        } catch (RuntimeException | LinkageError e) {
            LOG.warn("{} threw while completing {}", extension.getClass().getName(), command, e);
            return Stream.empty();
        }
    }
}
