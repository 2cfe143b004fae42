package radio.trellis.runtime;

import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** {@code --home}, as a picocli mixin. */
public final class HomeOption {
    @Option(
            names = "--home",
            paramLabel = "DIR",
            description = "The node's folder. By default $TRELLIS_HOME, or else this system's usual place.")
    private @Nullable Path given;

    /** The home, as an absolute path. It may not exist. */
    public Path path() {
        return given == null ? usual() : absolute(given);
    }

    public boolean isGiven() {
        return given != null;
    }

    public static Path configuration(Path home) {
        return home.resolve("trellis.conf");
    }

    static Path absolute(Path path) {
        return path.toAbsolutePath().normalize();
    }

    static Path usual() {
        return absolute(usual(System.getenv(), System.getProperty("os.name"), System.getProperty("user.home")));
    }

    static Path usual(Map<String, String> environment, String system, String userHome) {
        Function<String, Optional<Path>> variable = name -> Optional.ofNullable(environment.get(name))
                .filter(value -> !value.isEmpty())
                .map(Path::of);
        Path user = variable.apply("HOME").orElse(Path.of(userHome));
        Path usual;
        if (system.startsWith("Windows")) {
            usual = variable.apply("APPDATA").orElse(user).resolve("Trellis");
        } else if (system.startsWith("Mac")) {
            usual = user.resolve("Library/Application Support/Trellis");
        } else {
            usual = variable.apply("XDG_DATA_HOME")
                    .filter(Path::isAbsolute)
                    .orElse(user.resolve(".local/share"))
                    .resolve("trellis");
        }
        return variable.apply("TRELLIS_HOME").orElse(usual);
    }
}
