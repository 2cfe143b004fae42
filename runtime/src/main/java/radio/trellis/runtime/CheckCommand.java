package radio.trellis.runtime;

import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(name = "check", description = "Check a configuration against the installed plugins. Nothing goes on the air.")
final class CheckCommand implements Callable<Integer> {
    @Mixin
    private HomeOption home = new HomeOption();

    @Parameters(arity = "0..1", paramLabel = "FILE", description = "By default trellis.conf in the home.")
    private @Nullable Path given;

    @Override
    public Integer call() throws LaunchException, IOException {
        Path file = given == null ? HomeOption.configuration(home.path()) : given;
        try (Checker checker = Checker.open(home.path())) {
            Findings findings = checker.check(file);
            findings.warnings().forEach(warning -> System.err.println("warning: " + warning));
            findings.orThrow();
        }
        System.out.println(file + " is valid");
        return 0;
    }
}
