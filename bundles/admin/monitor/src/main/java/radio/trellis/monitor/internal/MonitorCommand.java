package radio.trellis.monitor.internal;

import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.felix.service.command.Descriptor;
import org.apache.felix.service.command.Parameter;
import org.apache.felix.service.command.Process;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import radio.trellis.api.admin.Supervisor;
import radio.trellis.api.shell.CommandArguments;
import radio.trellis.api.time.Durations;

/** {@code node:monitor}. */
@Component(
        service = MonitorCommand.class,
        property = {"osgi.command.scope=node", "osgi.command.function=monitor"})
public final class MonitorCommand {
    private static final DateTimeFormatter CLOCK =
            DateTimeFormatter.ofPattern("HH:mm:ss.SSS", Locale.ROOT).withZone(ZoneId.systemDefault());
    private static final Duration FOR_EVER = Duration.ofNanos(Long.MAX_VALUE);

    private final MonitorComponent monitor;
    private final Supervisor node;

    @Activate
    public MonitorCommand(@Reference MonitorComponent monitor, @Reference Supervisor node) {
        this.monitor = monitor;
        this.node = node;
    }

    @Descriptor("Show frames as they are heard and sent, until Ctrl-C")
    public void monitor(
            @Descriptor("only frames to, from or via these; N0NOD means any SSID")
                    @Parameter(names = "--call", absentValue = "")
                    String calls,
            @Descriptor("only these kinds, such as UI,SABM; S and U name whole families")
                    @Parameter(names = "--type", absentValue = "")
                    String types,
            @Descriptor("only these protocols, in hexadecimal, such as F0,CF")
                    @Parameter(names = "--pid", absentValue = "")
                    String pids,
            @Descriptor("rx or tx") @Parameter(names = "--direction", absentValue = "") String way,
            @Descriptor("stop after so many frames") @Parameter(names = "--count", absentValue = "") String number,
            @Descriptor("stop after so long, such as 30s") @Parameter(names = "--for", absentValue = "") String time,
            @Descriptor("also show every byte")
                    @Parameter(names = "--hex", presentValue = "true", absentValue = "false")
                    boolean hex,
            @Descriptor("only on these ports") String... port)
            throws InterruptedException {
        Filter filter = Filter.parse(portNames(node, port), calls, types, pids, way);
        long count = number.isEmpty() ? Long.MAX_VALUE : CommandArguments.number("--count", number, Integer.MAX_VALUE);
        Duration limit = time.isEmpty() ? FOR_EVER : Durations.parse(time);
        Watcher watcher = monitor.monitor().call(service -> service.watch(filter));
        try {
            show(watcher, count, limit, hex);
        } finally {
            monitor.monitor().run(service -> service.forget(watcher));
        }
    }

    /** The ports that a command's last arguments name. Gogo leaves an option that it does not know among them. */
    static Set<String> portNames(Supervisor node, String... arguments) {
        Set<String> names = new LinkedHashSet<>();
        for (String typed : CommandArguments.list(String.join(",", arguments))) {
            if (typed.startsWith("-")) {
                throw new IllegalArgumentException("unknown option '" + typed + "'; --help lists them");
            }
            names.add(CommandArguments.port(node.ports(), typed).name());
        }
        return names;
    }

    private void show(Watcher watcher, long count, Duration limit, boolean hex) throws InterruptedException {
        PrintStream out = Process.Utils.current().out();
        long start = node.now();
        for (long shown = 0; shown < count && !out.checkError(); shown++) {
            Duration left = limit.minusNanos(node.now() - start);
            Optional<Sighting> next = left.isNegative() ? Optional.empty() : watcher.next(left);
            if (next.isEmpty()) {
                return;
            }
            out.writeBytes(text(next.get(), hex).getBytes(StandardCharsets.UTF_8));
        }
    }

    private String text(Sighting sighting, boolean hex) {
        List<String> lines = sighting.parts()
                .map(monitor.text()::describe)
                .orElseGet(() -> FrameText.describeOther(sighting.bytes()));
        String start = CLOCK.format(sighting.time()) + " " + sighting.port() + (sighting.sent() ? " tx " : " rx ");
        return Stream.concat(lines.stream(), hex ? FrameText.dump(sighting.bytes()).stream() : Stream.empty())
                .collect(Collectors.joining("\n", start, "\n"));
    }
}
