package radio.trellis.suite.harness;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Objects;
import org.opentest4j.TestAbortedException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Finds other people's programs. A test that lacks one is skipped, and says so. */
public final class Peers {
    private static final Logger LOG = LoggerFactory.getLogger(Peers.class);

    private Peers() {}

    /** A program from a package in {@code integration-tests/debian-peers.txt}. Under CI=true it must be there. */
    public static String debian(String program) {
        String folders = Objects.requireNonNullElse(System.getenv("PATH"), "") + ":/usr/sbin:/sbin";
        return Arrays.stream(folders.split(File.pathSeparator))
                .map(folder -> Path.of(folder, program))
                .filter(Files::isExecutable)
                .map(Path::toString)
                .findFirst()
                .orElseThrow(() -> notInstalled(program));
    }

    /** A file that {@code integration-tests/run} makes from Debian's packages. Under CI=true it must be there. */
    static Path made(String file) {
        Path path = Product.root().resolve("integration-tests/target").resolve(file);
        if (!Files.exists(path)) {
            throw notInstalled(file);
        }
        return path;
    }

    /** A program that Debian does not have, whose path is in an environment variable. */
    public static String fetched(String variable) {
        String path = System.getenv(variable);
        if (path == null || path.isEmpty()) {
            throw skip("set " + variable + " to the path of the program to test against");
        }
        if (!Files.isExecutable(Path.of(path))) {
            throw new IllegalStateException(variable + " names " + path + ", which is not a program");
        }
        return Path.of(path).toAbsolutePath().toString();
    }

    private static RuntimeException notInstalled(String what) {
        String missing = what + " is not installed; integration-tests/run installs it";
        return "true".equals(System.getenv("CI")) ? new IllegalStateException(missing) : skip(missing);
    }

    private static RuntimeException skip(String reason) {
        LOG.warn("Skipped: {}", reason);
        return new TestAbortedException(reason);
    }
}
