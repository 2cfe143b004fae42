package radio.trellis.suite.harness;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A configuration that gives every shipped bundle something to do: all of {@code integration-tests/suite/sections}. */
public final class EverySection {
    private static final Pattern FREE_PORT = Pattern.compile("\\{free-port}");

    private EverySection() {}

    public static String configuration() {
        return Unchecked.get(() -> {
            StringBuilder text = new StringBuilder();
            try (Stream<Path> files = Files.list(Product.root().resolve("integration-tests/suite/sections"))) {
                for (Path file : files.sorted().toList()) {
                    text.append(Files.readString(file)).append('\n');
                }
            }
            return withFreePorts(text.toString());
        });
    }

    /** Puts a different port in place of each {@code {free-port}}. */
    public static String withFreePorts(String configuration) {
        return FREE_PORT.matcher(configuration).replaceAll(each -> Integer.toString(Loopback.freePort()));
    }
}
