package radio.trellis.shell.internal;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.felix.service.command.Descriptor;
import org.jspecify.annotations.Nullable;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.component.annotations.ReferenceCardinality;
import radio.trellis.api.admin.ServiceStatus;
import radio.trellis.api.admin.Supervisor;
import radio.trellis.api.service.Identity;
import radio.trellis.api.text.AirText;
import radio.trellis.api.text.Table;

/** {@code node:status}. */
@Component(
        service = StatusCommand.class,
        property = {"osgi.command.scope=node", "osgi.command.function=status"})
public final class StatusCommand {
    private static final long KIB = 1024;
    private static final long MIB = KIB * KIB;
    private static final Pattern RESIDENT = Pattern.compile("VmRSS:\\s*(\\d+) kB");

    private final Supervisor node;
    private final @Nullable Identity identity;

    @Activate
    public StatusCommand(
            @Reference Supervisor node,
            @Reference(cardinality = ReferenceCardinality.OPTIONAL) @Nullable Identity identity) {
        this.node = node;
        this.identity = identity;
    }

    @Descriptor("Show how the node, its ports and its services are doing")
    public String status() {
        Table ports = new Table("Port", "For", "State");
        node.ports()
                .forEach(port -> ports.add(
                        port.name(), NodeCommands.age(node, port.state().since()), port.state()));
        Table services = new Table("Service", "Plugin", "State", "Counters");
        List<String> problems = new ArrayList<>();
        for (ServiceStatus service : node.services()) {
            services.add(service.name(), service.plugin(), state(service), counters(service));
            Stream.concat(service.trouble().stream(), service.fault().stream())
                    .forEach(problem -> problems.add(AirText.display(service.name() + ": " + problem)));
        }
        String summary = "Node    " + name()
                + "\nUptime  " + NodeCommands.age(node, 0)
                + "\nMemory  " + memory()
                + "\nLinks   " + node.connections().size();
        return String.join("\n\n", summary, ports.toString(), services.toString(), String.join("\n", problems))
                .strip();
    }

    private String name() {
        return identity == null
                ? "has no callsign"
                : identity.call()
                        + identity.alias().map(alias -> " (" + alias + ")").orElse("");
    }

    private static String state(ServiceStatus service) {
        if (!service.running()) {
            return "restarting";
        }
        return service.fault().isPresent() ? "faulty" : service.trouble().isPresent() ? "in trouble" : "running";
    }

    private static String counters(ServiceStatus service) {
        return service.counters().entrySet().stream()
                .map(counter -> counter.getKey() + " " + counter.getValue())
                .collect(Collectors.joining(", "));
    }

    private static String memory() {
        Runtime jvm = Runtime.getRuntime();
        String heap = "heap " + (jvm.totalMemory() - jvm.freeMemory()) / MIB + " of " + jvm.maxMemory() / MIB + " MiB";
        try {
            Matcher resident =
                    RESIDENT.matcher(Files.readString(Path.of("/proc/self/status"), StandardCharsets.ISO_8859_1));
            return resident.find() ? Long.parseLong(resident.group(1)) / KIB + " MiB resident, " + heap : heap;
        } catch (IOException notLinux) {
            return heap;
        }
    }
}
