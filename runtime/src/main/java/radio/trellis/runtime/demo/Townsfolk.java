package radio.trellis.runtime.demo;

import java.io.IOException;
import java.time.Duration;
import java.util.List;
import radio.trellis.shell.wire.ShellClient;

/** The stations that keep the demo's channels busy. Each is a command in the shell of one of the other nodes. */
final class Townsfolk {
    private static final Duration RETRY = Duration.ofMillis(100);

    /** {@code every} is zero for something that happens once. */
    private record Habit(String node, Duration after, Duration every, String command, List<String> typed) {}

    private Townsfolk() {}

    static void start(DemoNetwork network, Background threads) {
        for (Habit habit : List.of(
                new Habit(DemoNetwork.LAKE, Duration.ZERO, Duration.ZERO, "beacon:send car", List.of()),
                new Habit(DemoNetwork.VALE, Duration.ZERO, Duration.ZERO, "beacon:send hello", List.of()),
                once(0, "drats:chat Good morning from the vale"),
                once(
                        1,
                        "node:connect --wait 2s ax25:uhf/N0NOD-8?from=Q4AID",
                        "SB ALL",
                        "Shelter open",
                        "The school hall has 40 beds and a generator.",
                        "/EX",
                        "B"),
                once(3, "transfer:say ax25:uhf/N0NOD-9 The supply list follows at noon"),
                once(5, "node:connect --wait 10m rose:3100201001/N0NOD-6", "JOIN NET", "VALE checking in by ROSE"),
                once(8, "mail:send N0NOD Diesel Twenty litres are on their way"),
                // Stays a while, so that there is a link to look at and to upgrade under.
                new Habit(
                        DemoNetwork.LAKE,
                        Duration.ofSeconds(10),
                        Duration.ofSeconds(20),
                        "node:connect --wait 2m ax25:vhf/N0NOD?from=Q2USR",
                        List.of("P")),
                new Habit(
                        DemoNetwork.VALE,
                        Duration.ofSeconds(70),
                        Duration.ofMinutes(3),
                        "node:connect --wait 2s ax25:uhf/N0LAK?via=N0NOD-1&from=Q3OPR",
                        List.of("V")))) {
            threads.start(() -> keep(habit, network.shell(habit.node())));
        }
    }

    private static Habit once(int afterSeconds, String command, String... typed) {
        return new Habit(DemoNetwork.VALE, Duration.ofSeconds(afterSeconds), Duration.ZERO, command, List.of(typed));
    }

    private static void keep(Habit habit, ShellClient shell) throws IOException, InterruptedException {
        while (shell.run("node:ports | grep down:").status() == 0) {
            Background.pause(RETRY);
        }
        Background.pause(habit.after());
        do {
            shell.run(habit.command(), habit.typed().toArray(String[]::new));
            Background.pause(habit.every());
        } while (!habit.every().isZero());
    }
}
