package radio.trellis.fuzz;

import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.osgi.framework.BundleContext;
import org.osgi.framework.FrameworkUtil;
import org.osgi.framework.ServiceRegistration;
import org.osgi.service.cm.Configuration;
import org.osgi.service.cm.ConfigurationAdmin;
import radio.trellis.api.config.Sections;
import radio.trellis.api.prompt.PromptCommand;
import radio.trellis.prompt.internal.AddedCommands;
import radio.trellis.prompt.internal.sys.SysComponent;
import radio.trellis.testkit.SimulatedNode;

/** The real subcommands of {@code SYS}, on a framework that applies and runs nothing. */
final class SysCommands {
    private static final Pattern NOTHING_TYPED = Pattern.compile("[a-z]+:[a-z]+( \\$typed\\d)*");
    private static final Map<String, Map<String, Object>> APPLIED = Map.of(
            "(service.factoryPid=trellis.beacon)", Map.of(Sections.NAME, "id"),
            "(service.pid=trellis.digipeater)", Map.of("smart", List.of("vhf")),
            "(service.pid=trellis.netrom)", Map.of("ports", List.of("vhf:192")));

    private SysCommands() {}

    static void addTo(AddedCommands added, SimulatedNode node, Runnable onCommand) {
        new SysComponent(
                new ConfigText(),
                StandIn.of(ConfigurationAdmin.class, Map.of("listConfigurations", filter -> applied(filter[0]))),
                IdleGogo.reportingTo(line -> {
                    assertTrue(NOTHING_TYPED.matcher(line).matches(), line);
                    onCommand.run();
                }),
                node.supervisor(),
                StandIn.of(BundleContext.class, Map.of("registerService", service -> {
                    added.add((PromptCommand) service[1], node);
                    return StandIn.of(ServiceRegistration.class, Map.of());
                })));
    }

    private static Configuration[] applied(Object filter) {
        Map<String, Object> keys = APPLIED.get(filter.toString());
        return keys == null
                ? new Configuration[0]
                : new Configuration[] {
                    StandIn.of(Configuration.class, Map.of("getProperties", none -> FrameworkUtil.asDictionary(keys)))
                };
    }
}
