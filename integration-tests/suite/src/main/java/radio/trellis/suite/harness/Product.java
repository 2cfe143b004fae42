package radio.trellis.suite.harness;

import java.nio.file.Path;
import java.util.List;
import java.util.Objects;

/** What is being tested: the checkout, and the node that the build has assembled in it. */
public final class Product {
    private static final String CHECKOUT = "trellis.checkout";

    private Product() {}

    public static Path root() {
        return Path.of(
                Objects.requireNonNull(System.getProperty(CHECKOUT), "the property " + CHECKOUT + " is not set"));
    }

    /** The folder with {@code bin}, {@code lib}, {@code osgi} and {@code bundles}. */
    public static Path installation() {
        return root().resolve("runtime/target/trellis");
    }

    /** The JAR of a shipped plugin. */
    public static Path bundle(String name) {
        return installation().resolve("bundles").resolve(name + ".jar");
    }

    /** The {@code trellis} command. */
    public static ProcessBuilder command(String... arguments) {
        ProcessBuilder builder =
                new ProcessBuilder(installation().resolve("bin/trellis").toString());
        builder.command().addAll(List.of(arguments));
        return builder;
    }
}
