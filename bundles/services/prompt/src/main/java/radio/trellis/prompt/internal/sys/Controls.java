package radio.trellis.prompt.internal.sys;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.felix.service.command.CommandProcessor;
import org.apache.felix.service.command.CommandSession;
import org.osgi.framework.FrameworkUtil;
import org.osgi.framework.InvalidSyntaxException;
import org.osgi.service.cm.Configuration;
import org.osgi.service.cm.ConfigurationAdmin;
import radio.trellis.api.config.ConfigFile;
import radio.trellis.api.config.Outcome;
import radio.trellis.api.config.Sections;

/** What {@code SYS} works through: the configuration file, and the very commands that the sysop has in Gogo. */
final class Controls {
    private final ConfigFile file;
    private final ConfigurationAdmin applied;
    private final CommandProcessor gogo;

    Controls(ConfigFile file, ConfigurationAdmin applied, CommandProcessor gogo) {
        this.file = file;
        this.applied = applied;
        this.gogo = gogo;
    }

    /** Runs a Gogo command. What a station typed goes in as a value, so Gogo never reads it as a command. */
    List<String> run(String command, String... arguments) {
        try (CommandSession session = gogo.createSession(
                InputStream.nullInputStream(), OutputStream.nullOutputStream(), OutputStream.nullOutputStream())) {
            StringBuilder line = new StringBuilder(command);
            for (int i = 0; i < arguments.length; i++) {
                session.put("typed" + i, arguments[i]);
                line.append(" $typed").append(i);
            }
            return Objects.toString(session.execute(line), "Ok").lines().toList();
        } catch (Exception e) {
            throw new IllegalArgumentException("Sorry, " + e.getMessage(), e);
        }
    }

    List<String> reload() {
        return describe(file.reload());
    }

    List<String> set(String section, String key, String value) {
        return describe(file.set(section, Map.of(key, value)));
    }

    List<String> unset(String section, String key) {
        return describe(file.unset(section, key));
    }

    List<String> remove(String section) {
        return describe(file.remove(section));
    }

    /** The keys that were given in a section with no name, as they are applied now. */
    Optional<Map<String, Object>> section(String kind) {
        return configurations("(service.pid=trellis." + kind + ")").findFirst();
    }

    /** The names of the sections of a kind. */
    List<String> names(String kind) {
        return configurations("(service.factoryPid=trellis." + kind + ")")
                .map(keys -> String.valueOf(keys.get(Sections.NAME)))
                .sorted()
                .toList();
    }

    private Stream<Map<String, Object>> configurations(String filter) {
        try {
            return Stream.ofNullable(applied.listConfigurations(filter))
                    .flatMap(Stream::of)
                    .map(Configuration::getProperties)
                    .map(FrameworkUtil::asMap)
                    .map(properties -> properties.keySet().stream()
                            .filter(key -> !key.contains("."))
                            .collect(Collectors.toMap(key -> key, properties::get)));
        } catch (IOException | InvalidSyntaxException e) {
            throw new IllegalStateException("cannot read the applied configuration", e);
        }
    }

    /** Without the file's path, which is no business of listeners. */
    private static List<String> describe(Outcome outcome) {
        Stream<String> lines = outcome.succeeded()
                ? Stream.concat(Stream.of("Ok"), outcome.changes().stream())
                : Stream.concat(
                        Stream.of("Sorry, nothing was changed"),
                        outcome.errors().stream().map(error -> "line " + error.line() + ": " + error.message()));
        return lines.toList();
    }
}
