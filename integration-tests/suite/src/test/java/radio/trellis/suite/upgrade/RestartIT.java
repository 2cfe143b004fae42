package radio.trellis.suite.upgrade;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static radio.trellis.suite.upgrade.Fixtures.ask;
import static radio.trellis.suite.upgrade.Fixtures.assertHas;
import static radio.trellis.suite.upgrade.Fixtures.awaitRow;
import static radio.trellis.suite.upgrade.Fixtures.row;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.jar.JarFile;
import java.util.jar.Manifest;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import radio.trellis.suite.harness.KissHub;
import radio.trellis.suite.harness.NodeProcess;
import radio.trellis.suite.harness.Product;
import radio.trellis.suite.harness.TestBed;

/** The sysop's choices after a power cut, and after an upgrade of Trellis. */
class RestartIT {
    @RegisterExtension
    final TestBed bed = new TestBed();

    @Test
    void choicesOutlastARestartAndAnUpgradeAndABrokenOneDoesNotKeepTheNodeDown() throws IOException {
        KissHub hub = bed.kissHub();
        Path jars = bed.folder("jars");
        NodeProcess node = bed.stoppedNode("[node]\ncall = N0NOD\n" + hub.portSection("vhf")
                + "[port lo]\ndriver = loopback\n[digipeater]\nports = vhf\n[tally]\nlabel = kept\n");
        Path dropped = Files.createDirectory(node.home().resolve("plugins"));
        Fixtures.jar(dropped, "tally", "1.0.0", "tally1");
        node.start();
        node.awaitLog("tally 1.0.0 is installed");
        node.shell("plugin:update tally " + Fixtures.jar(jars, "tally", "2.0.0", "tally2"));
        for (String name : List.of("aprs", "ax25", "axudp", "config", "kiss", "shell")) {
            node.shell("plugin:install "
                    + withHeader(Product.bundle(name), jars.resolve(name + ".jar"), "Bundle-Version", "90.0.0"));
        }
        node.shell("plugin:remove digipeater");
        node.shell("plugin:stop loopback");
        node.close();

        Path installation = copyOfInstallation();
        withHeader(Product.bundle("aprs"), installation.resolve("bundles/aprs.jar"), "Bundle-Version", "91.0.0");
        withHeader(Product.bundle("ax25"), installation.resolve("bundles/ax25.jar"), "Bundle-Version", "89.0.0");
        Files.writeString(stored(node, "axudp"), "damaged");
        withHeader(jars.resolve("kiss.jar"), stored(node, "kiss"), "Import-Package", "radio.trellis.api.gone");
        Files.copy(
                Fixtures.jar(jars, "trellis.config", "90.0.0", "waiting"),
                stored(node, "config"),
                StandardCopyOption.REPLACE_EXISTING);
        Files.copy(
                Fixtures.jar(jars, "trellis.shell", "90.0.0", "failing"),
                stored(node, "shell"),
                StandardCopyOption.REPLACE_EXISTING);
        bed.start(
                        "upgraded",
                        new ProcessBuilder(
                                installation.resolve("bin/trellis").toString(),
                                "run",
                                "--home",
                                node.home().toString()))
                .awaitOutput("is ready");

        hub.awaitClients(1);
        assertHas("kept", ask(hub.station("Q2USR").connect("N0NOD-7"), "x"));
        assertEquals("tally 2.0.0 active sysop 1.0.0", row(node, "tally"));
        assertEquals("ax25 90.0.0 active sysop 89.0.0", row(node, "ax25"));
        assertEquals("aprs 91.0.0 active shipped 90.0.0", row(node, "aprs"));
        assertEquals("", row(node, "digipeater"));
        assertHas("stopped", row(node, "loopback"));
        for (String broken : List.of("axudp", "config", "kiss", "shell")) {
            assertHas("version 90.0.0 could not start, so the shipped one runs", row(node, broken));
        }
        node.awaitLog("radio.trellis.api.gone");

        node.shell("plugin:restore kiss; plugin:rollback digipeater; plugin:start loopback");
        assertHas("active shipped", row(node, "kiss"));
        awaitRow(node, "digipeater", "active");
        node.awaitPort("lo", "up");
    }

    private Path copyOfInstallation() throws IOException {
        Path copy = bed.folder("upgraded").resolve("trellis");
        try (Stream<Path> files = Files.walk(Product.installation())) {
            for (Path file : files.toList()) {
                Files.copy(
                        file,
                        copy.resolve(Product.installation().relativize(file)),
                        StandardCopyOption.COPY_ATTRIBUTES);
            }
        }
        return copy;
    }

    private static Path stored(NodeProcess node, String plugin) throws IOException {
        try (Stream<Path> files = Files.list(node.home().resolve("data/plugins"))) {
            return files.filter(file -> file.getFileName().toString().startsWith(plugin + "@"))
                    .findFirst()
                    .orElseThrow();
        }
    }

    private static Path withHeader(Path jar, Path copy, String header, String value) throws IOException {
        Files.copy(jar, copy, StandardCopyOption.REPLACE_EXISTING);
        try (FileSystem contents = FileSystems.newFileSystem(copy)) {
            Path file = contents.getPath(JarFile.MANIFEST_NAME);
            Manifest manifest = new Manifest(new ByteArrayInputStream(Files.readAllBytes(file)));
            manifest.getMainAttributes().putValue(header, value);
            try (OutputStream out = Files.newOutputStream(file)) {
                manifest.write(out);
            }
        }
        return copy;
    }
}
