package radio.trellis.suite.runtime;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import radio.trellis.suite.harness.NodeProcess;
import radio.trellis.suite.harness.Product;
import radio.trellis.suite.harness.Program;
import radio.trellis.suite.harness.TestBed;
import radio.trellis.suite.harness.Wait;

/** What is committed builds itself and runs, with nothing that this checkout has besides. */
@Tag("online")
class CloneIT {
    @RegisterExtension
    final TestBed bed = new TestBed();

    @Test
    void aCloneFromAUrlRunsANode() {
        assumeTrue(Files.exists(Product.root().resolve(".git")), "this is not a git checkout");
        Path folder = bed.folder("clone");
        Program git = bed.debian(folder, "git", "clone", "--depth=1", "file://" + Product.root(), "trellis");
        assertEquals(0, git.awaitExit(), git::output);

        String launcher = folder.resolve("trellis/runtime/trellis").toString();
        Program build = bed.start("build", new ProcessBuilder(launcher, "--version"));
        assertEquals(0, build.awaitExit(Wait.PATIENCE.multipliedBy(5)), build::output);

        NodeProcess node = bed.stoppedNode("[node]\ncall = N0NOD\n");
        Program run = bed.start(
                "run", new ProcessBuilder(launcher, "run", "--home", node.home().toString()));
        assertFalse(run.awaitOutput("is ready").output().contains("Building"), run::output);
        assertTrue(node.shell("node:status").contains("prompt"));
    }
}
