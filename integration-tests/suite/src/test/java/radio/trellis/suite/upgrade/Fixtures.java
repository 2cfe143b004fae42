package radio.trellis.suite.upgrade;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import aQute.bnd.osgi.Builder;
import java.nio.file.Path;
import java.util.List;
import radio.trellis.suite.harness.Dialogue;
import radio.trellis.suite.harness.NodeProcess;
import radio.trellis.suite.harness.Product;
import radio.trellis.suite.harness.Unchecked;
import radio.trellis.suite.harness.Wait;

/** Makes plugins out of the packages under {@code fixture}. */
public final class Fixtures {
    static final String PACKAGE = "radio.trellis.suite.upgrade.fixture.";

    private Fixtures() {}

    /** {@code instructions} are more for bnd, each as {@code Header: value}. */
    public static Path jar(Path folder, String name, String version, String fixture, String... instructions) {
        return Unchecked.get(() -> {
            try (Builder bnd = new Builder()) {
                bnd.addClasspath(Path.of(Fixtures.class
                                .getProtectionDomain()
                                .getCodeSource()
                                .getLocation()
                                .toURI())
                        .toFile());
                bnd.addClasspath(Product.bundle("api").toFile());
                bnd.setBundleSymbolicName(name);
                bnd.setBundleVersion(version);
                bnd.setProperty("-privatepackage", PACKAGE + fixture);
                bnd.setProperty("-noimportjava", "true");
                for (String instruction : instructions) {
                    String[] parts = instruction.split(": ", 2);
                    bnd.setProperty(parts[0], parts[1]);
                }
                Path file = folder.resolve(name + "-" + version + ".jar");
                bnd.build().write(file.toFile());
                assertEquals(List.of(), bnd.getErrors());
                return file;
            }
        });
    }

    /** Sends a line, and returns the line that answers it. */
    static String ask(Dialogue dialogue, String line) {
        return dialogue.send(line + "\r").expect("\r").strip();
    }

    /** A plugin's line of {@code plugin:list}, with single spaces; empty text if it has none. */
    static String row(NodeProcess node, String name) {
        return node.shell("plugin:list")
                .lines()
                .filter(line -> line.startsWith(name + " "))
                .map(line -> line.replaceAll(" +", " "))
                .findFirst()
                .orElse("");
    }

    static String awaitRow(NodeProcess node, String name, String text) {
        return Wait.until(name + " to be listed with '" + text + "'", () -> row(node, name), row -> row.contains(text));
    }

    static void assertHas(String expected, String text) {
        assertTrue(text.contains(expected), () -> "expected '" + expected + "' in: " + text);
    }
}
