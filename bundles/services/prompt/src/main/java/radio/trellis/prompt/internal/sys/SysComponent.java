package radio.trellis.prompt.internal.sys;

import java.util.List;
import java.util.stream.Stream;
import org.apache.felix.service.command.CommandProcessor;
import org.osgi.framework.BundleContext;
import org.osgi.framework.ServiceRegistration;
import org.osgi.service.cm.ConfigurationAdmin;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Reference;
import radio.trellis.api.admin.Supervisor;
import radio.trellis.api.config.ConfigFile;
import radio.trellis.api.prompt.PromptCommand;
import radio.trellis.prompt.internal.Words;

/**
 * Adds the subcommands of {@code SYS}, as any plugin could. None sets a key of the station's choosing: an on-air login
 * is too weak to be trusted with the programs that the node runs.
 */
@Component(
        immediate = true,
        service = {})
public final class SysComponent {
    private final Controls controls;
    private final List<ServiceRegistration<PromptCommand>> registrations;

    @Activate
    public SysComponent(
            @Reference ConfigFile file,
            @Reference ConfigurationAdmin applied,
            @Reference CommandProcessor gogo,
            @Reference Supervisor node,
            BundleContext context) {
        controls = new Controls(file, applied, gogo);
        registrations = Stream.of(
                        new Subcommand("BEACON", Beacons.USAGE, new Beacons(controls)),
                        new Subcommand("INTERFACE", Interfaces.USAGE, new Interfaces(controls, node)),
                        new Subcommand("KERNEL", "INFO | TRACE [1..5]", this::kernel),
                        new Subcommand("MHEARD", "? | ON | OFF", this::heardRouting),
                        new Subcommand("RELOAD", "", typed -> typed.first().isEmpty() ? controls.reload() : List.of()),
                        new Subcommand(
                                "SHUTDOWN",
                                "",
                                typed -> typed.first().isEmpty() ? controls.run("node:stop") : List.of()),
                        new Subcommand("SMART", "? | RESET call", this::smart))
                .map(command -> context.registerService(PromptCommand.class, command, null))
                .toList();
    }

    @Deactivate
    void stop() {
        registrations.forEach(ServiceRegistration::unregister);
    }

    /** No trace is quieter than INFO, so that a station cannot keep its use of SYS out of the log. */
    private List<String> kernel(Words typed) {
        if (typed.first().equals("INFO")) {
            return controls.run("node:status");
        }
        if (!typed.first().equals("TRACE")) {
            return List.of();
        }
        return switch (typed.rest()) {
            case "", "?" -> controls.run("node:loglevel");
            case "1" -> controls.run("node:loglevel", "INFO");
            case "2", "3", "4", "5" -> controls.run("node:loglevel", "DEBUG");
            default -> List.of();
        };
    }

    private List<String> heardRouting(Words typed) {
        if (Subcommand.asks(typed)) {
            boolean off = controls.section("prompt")
                    .map(keys -> keys.get("heardRouting"))
                    .filter(Boolean.FALSE::equals)
                    .isPresent();
            return List.of("Heard routing is " + (off ? "OFF" : "ON"));
        }
        return Subcommand.onOrOff(typed.first())
                .map(on -> controls.set("prompt", "heard-routing", on ? "yes" : "no"))
                .orElse(List.of());
    }

    private List<String> smart(Words typed) {
        if (Subcommand.asks(typed)) {
            return controls.section("digipeater").isPresent()
                    ? controls.run("digipeater:connections")
                    : List.of("Sorry, there is no [digipeater] section");
        }
        return typed.first().equals("RESET") && !typed.rest().isEmpty()
                ? controls.run("node:disconnect", typed.rest())
                : List.of();
    }
}
