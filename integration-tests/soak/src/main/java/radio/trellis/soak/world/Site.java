package radio.trellis.soak.world;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import radio.trellis.shell.wire.ShellClient;
import radio.trellis.suite.harness.Unchecked;

/** A node, as its sysop reaches it in either world. */
public record Site(Path home) {
    /** Runs a command, which must succeed, and returns what it printed. */
    public String shell(String command) {
        ShellClient.Result result = Unchecked.get(() -> new ShellClient(home, home).run(command));
        if (result.status() != 0) {
            throw new AssertionError("'" + command + "' failed: " + result.output() + result.error());
        }
        return result.output();
    }

    /** A file of the home, a byte a character; empty if it is not there. */
    public String read(String file) {
        try {
            return Files.readString(home.resolve(file), StandardCharsets.ISO_8859_1);
        } catch (NoSuchFileException absent) {
            return "";
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public Path write(String file, String content) {
        Path path = home.resolve(file);
        return Unchecked.get(() -> {
            Files.createDirectories(Objects.requireNonNull(path.getParent()));
            return Files.writeString(path, content, StandardCharsets.ISO_8859_1);
        });
    }

    public void delete(String file) {
        Unchecked.run(() -> Files.deleteIfExists(home.resolve(file)));
    }

    /** The lines of its logs, old and new, that report an error. */
    public List<String> errors() {
        return Stream.of(".4", ".3", ".2", ".1", "")
                .flatMap(age -> read("log/trellis" + age + ".log").lines())
                .filter(line -> line.contains(" ERROR "))
                .toList();
    }
}
