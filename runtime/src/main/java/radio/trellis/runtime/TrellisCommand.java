package radio.trellis.runtime;

import java.io.IOException;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.IVersionProvider;
import picocli.CommandLine.ScopeType;
import radio.trellis.runtime.demo.DemoCommand;
import radio.trellis.runtime.shell.ShellCommand;
import radio.trellis.runtime.term.TermCommand;

/** The command line. A subcommand is a picocli {@code Callable<Integer>} with a line in the list below. */
@Command(
        name = "trellis",
        description = "An amateur packet-radio node.",
        mixinStandardHelpOptions = true,
        scope = ScopeType.INHERIT,
        versionProvider = TrellisCommand.Version.class,
        subcommands = {
            CheckCommand.class,
            DemoCommand.class,
            ImportCommand.class,
            InitCommand.class,
            NewPluginCommand.class,
            ReferenceCommand.class,
            RunCommand.class,
            ShellCommand.class,
            TermCommand.class,
        })
final class TrellisCommand {
    private TrellisCommand() {}

    static int execute(String... args) {
        return new CommandLine(new TrellisCommand())
                .setExpandAtFiles(false)
                .setExecutionExceptionHandler((failure, command, parsed) -> {
                    if (!(failure instanceof LaunchException || failure instanceof IOException)) {
                        throw failure;
                    }
                    command.getErr().println(LaunchException.describe(failure));
                    return 1;
                })
                .execute(args);
    }

    static final class Version implements IVersionProvider {
        @Override
        public String[] getVersion() {
            return new String[] {"Trellis " + Installation.version()};
        }
    }
}
