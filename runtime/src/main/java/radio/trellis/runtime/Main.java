package radio.trellis.runtime;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import radio.trellis.runtime.shell.ShellCommand;

/** Where {@code trellis} starts. */
public final class Main {
    private static final int TO_EXIT_SECONDS = 1;

    private Main() {}

    public static void main(String[] args) {
        if (args.length > 0 && args[0].equals("shell")) {
            ShellCommand.runDirectly(List.of(args).subList(1, args.length)).ifPresent(System::exit);
        }
        exit(isPlainRun(args) ? run(args) : TrellisCommand.execute(args));
    }

    /** A shutdown hook may hang, as jSerialComm's does on a device that has vanished. */
    private static void exit(int status) {
        CompletableFuture.delayedExecutor(TO_EXIT_SECONDS, TimeUnit.SECONDS, Runnable::run)
                .execute(() -> Runtime.getRuntime().halt(status));
        System.exit(status);
    }

    /** A node stays up for months, so its usual command line is read without loading the parser's classes. */
    private static boolean isPlainRun(String[] args) {
        return (args.length == 1 || (args.length == 3 && args[1].equals("--home") && !args[2].startsWith("-")))
                && args[0].equals("run");
    }

    private static int run(String[] args) {
        try {
            return new RunCommand().run(args.length == 3 ? HomeOption.absolute(Path.of(args[2])) : HomeOption.usual());
        } catch (LaunchException | IOException e) {
            System.err.println(LaunchException.describe(e));
            return 1;
        }
    }
}
