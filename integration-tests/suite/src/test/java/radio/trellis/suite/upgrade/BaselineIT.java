package radio.trellis.suite.upgrade;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static radio.trellis.suite.upgrade.Fixtures.assertHas;

import aQute.bnd.header.Parameters;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.jar.JarFile;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import radio.trellis.suite.harness.Product;
import radio.trellis.suite.harness.Program;
import radio.trellis.suite.harness.TestBed;

/** Breaks the API in a copy of the build. */
@Tag("online")
class BaselineIT {
    @RegisterExtension
    final TestBed bed = new TestBed();

    @Test
    void aBreakingChangeFailsTheBuildAndOnlyItsPackageIsBlamed() throws IOException {
        Path copy = bed.folder("baseline");
        for (String part : List.of(
                "pom.xml",
                "bnd.bnd",
                "cnf/baseline",
                "bundles/pom.xml",
                "bundles/platform/api/pom.xml",
                "bundles/platform/api/src/main")) {
            copy(part, copy);
        }
        Path service = copy.resolve("bundles/platform/api/src/main/java/radio/trellis/api/service/Service.java");
        Files.writeString(service, Files.readString(service).replace("default void stop() {}", "void stop();"));

        Program maven = bed.start(
                "maven",
                Maven.command("-Dquick", "verify")
                        .directory(copy.resolve("bundles/platform/api").toFile()));

        assertEquals(1, maven.awaitExit(Maven.PATIENCE), maven::output);
        List<String> blamed =
                maven.output().lines().filter(line -> line.contains("] * ")).toList();
        assertEquals(1, blamed.size(), maven::output);
        assertHas("radio.trellis.api.service PACKAGE MAJOR", blamed.get(0).replaceAll(" +", " "));
    }

    @Test
    void noApiPackageIsBelowVersionOneWhereBndWouldNotCheckIt() throws IOException {
        try (JarFile api = new JarFile(Product.bundle("api").toFile())) {
            Parameters exports =
                    new Parameters(api.getManifest().getMainAttributes().getValue("Export-Package"));

            assertFalse(exports.isEmpty());
            exports.forEach((name, attributes) ->
                    assertFalse(attributes.getVersion().startsWith("0."), name + " must start at 1.0.0"));
        }
    }

    private static void copy(String part, Path target) throws IOException {
        try (Stream<Path> files = Files.walk(Product.root().resolve(part))) {
            for (Path file : files.filter(Files::isRegularFile).toList()) {
                Path copied = target.resolve(Product.root().relativize(file));
                Files.createDirectories(copied.getParent());
                Files.copy(file, copied);
            }
        }
    }
}
