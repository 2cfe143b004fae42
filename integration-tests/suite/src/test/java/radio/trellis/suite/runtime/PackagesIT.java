package radio.trellis.suite.runtime;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import radio.trellis.suite.harness.Dialogue;
import radio.trellis.suite.harness.KissHub;
import radio.trellis.suite.harness.NodeProcess;
import radio.trellis.suite.harness.Peers;
import radio.trellis.suite.harness.Product;
import radio.trellis.suite.harness.Program;
import radio.trellis.suite.harness.TestBed;
import radio.trellis.suite.harness.Wait;

/** The packages, unpacked outside the checkout. Nothing is installed on this machine, and their path has no Maven. */
class PackagesIT {
    private static final Path PACKAGES = Product.root().resolve("runtime/target/packages");
    private static final int CANNOT_MOUNT = 77;

    @RegisterExtension
    final TestBed bed = new TestBed();

    private Path tools;

    @BeforeEach
    void makeAPathWithoutMaven() throws IOException {
        assumeTrue(
                Files.isDirectory(PACKAGES) || "true".equals(System.getenv("CI")),
                "with -Dquick, only -Ppackages builds the packages");
        tools = bed.folder("tools");
        Files.createSymbolicLink(tools.resolve("java"), Path.of(System.getProperty("java.home"), "bin", "java"));
        Files.createSymbolicLink(tools.resolve("readlink"), Path.of(Peers.debian("readlink")));
    }

    @Test
    void eachPackageRunsANodeAndFindsWhatTheLastOneLeft() throws IOException {
        KissHub hub = bed.kissHub();
        NodeProcess home =
                bed.stoppedNode("[node]\ncall = N0NOD\n[mail]\ncall = N0NOD-8\n[bbs]\n" + hub.portSection("vhf"));
        Path tar = Files.createDirectory(bed.folder("tar").resolve("my radio"));
        succeed(bed.debian(tar, "tar", "xzf", only(PACKAGES, ".tar.gz").toString()));
        Program node = run(only(tar, "").resolve("bin/trellis"), home);
        home.shell("plugin:install " + Trouble.pack(bed.folder("jar")));
        home.shell("config:set node alias=HILL");
        home.shell("mail:send Q2USR Generator is fuelled");
        assertEquals(0, node.terminate().awaitExit());

        Path zip = bed.folder("zip");
        succeed(bed.debian(zip, "unzip", "-q", only(PACKAGES, ".zip").toString()));
        assertTrue(Files.readString(only(zip, "").resolve("bin/trellis.cmd")).startsWith("@echo off\r\n"));
        assertFalse(Files.exists(only(zip, "").resolve("lib/classes.jsa")));
        for (Path launcher :
                List.of(only(zip, "").resolve("bin/trellis"), unpackDeb().resolve("usr/bin/trellis"))) {
            node = run(launcher, home);
            home.awaitPort("vhf", "up");
            Dialogue caller = hub.station("Q2USR").connect("HILL");
            home.shell("plugin:list | grep trouble | grep active");
            home.shell("mail:list | grep Generator");
            assertEquals(0, node.terminate().awaitExit());
            caller.awaitClose();
        }
    }

    @Test
    void dpkgInstallsUpgradesRemovesAndPurgesInARootOfItsOwn() throws IOException {
        Path resources = Product.root().resolve("integration-tests/suite/src/test/resources");
        Program life = bed.start(
                "life-of-the-deb",
                new ProcessBuilder(
                        "sh",
                        resources.resolve("packages/life-of-the-deb").toString(),
                        only(PACKAGES, ".deb").toString(),
                        Trouble.pack(bed.folder("jar")).toString(),
                        resources.resolve("import/bpq32.cfg").toString()));
        int status = life.awaitExit(Wait.PATIENCE.multipliedBy(3));
        assumeTrue(status != CANNOT_MOUNT, "an overlay of this machine needs root");
        assertEquals(0, status, life::output);
    }

    @Test
    void theDebianPackageHasAUnitAManualAndCompletion() throws IOException {
        Path root = unpackDeb();
        assertTrue(Files.readString(root.resolve("DEBIAN/control")).contains("Architecture: all\n"));
        // The threshold is in tenths: an exposure above 2.5 out of 10 fails.
        succeed(bed.debian(
                root,
                "systemd-analyze",
                "security",
                "--offline=true",
                "--threshold=25",
                root + "/usr/lib/systemd/system/trellis.service"));

        String completed = succeed(bed.debian(root, "bash", "-c", """
            . usr/share/bash-completion/completions/trellis
            COMP_WORDS=(trellis init --ca) COMP_CWORD=2 COMP_LINE='trellis init --ca'
            _complete_trellis 2>/dev/null; echo "${COMPREPLY[@]}"
            """));
        assertEquals("--call", completed.strip());
        String manual = succeed(bed.debian(root, "zcat", "usr/share/man/man1/trellis.1.gz"))
                .replace("\\-", "-");
        List<String> commands = Pattern.compile("(?m)^  ([a-z][a-z-]+)  ")
                .matcher(succeed(bed.start("help", bare(root + "/usr/bin/trellis", "--help"))))
                .results()
                .map(found -> found.group(1))
                .toList();
        assertTrue(commands.contains("run"), commands.toString());
        commands.forEach(command -> assertTrue(
                Pattern.compile("\\.TP\n\\.BI? " + command + "\\b")
                        .matcher(manual)
                        .find(),
                "trellis.1 lacks " + command));
    }

    private Path unpackDeb() throws IOException {
        Path root = bed.folder("deb");
        succeed(bed.debian(root, "dpkg-deb", "-x", only(PACKAGES, ".deb").toString(), "."));
        succeed(bed.debian(root, "dpkg-deb", "-e", only(PACKAGES, ".deb").toString()));
        return root;
    }

    private Program run(Path launcher, NodeProcess home) {
        return bed.start(
                        "trellis",
                        bare(launcher.toString(), "run", "--home", home.home().toString()))
                .awaitOutput("is ready");
    }

    private ProcessBuilder bare(String... command) {
        ProcessBuilder builder = new ProcessBuilder(command);
        builder.environment().clear();
        builder.environment().put("PATH", tools.toString());
        return builder;
    }

    private static String succeed(Program program) {
        assertEquals(0, program.awaitExit(), program::output);
        return program.output();
    }

    private static Path only(Path folder, String ending) throws IOException {
        try (Stream<Path> files = Files.list(folder)) {
            List<Path> found =
                    files.filter(file -> file.toString().endsWith(ending)).toList();
            assertEquals(1, found.size(), found.toString());
            return found.get(0);
        }
    }
}
