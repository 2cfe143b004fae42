package radio.trellis.runtime;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;

@Command(
        name = "reference",
        description = "Print every section and key of the plugins that Trellis ships, as Markdown.")
final class ReferenceCommand implements Callable<Integer> {
    @Override
    public Integer call() throws LaunchException, IOException {
        Path emptyHome = Files.createTempDirectory("trellis-reference");
        try (Checker checker = Checker.open(emptyHome)) {
            System.out.writeBytes(checker.reference().getBytes(StandardCharsets.UTF_8));
            System.out.flush();
        } finally {
            Workspace.delete(emptyHome);
        }
        return 0;
    }
}
