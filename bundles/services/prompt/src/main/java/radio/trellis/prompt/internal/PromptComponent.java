package radio.trellis.prompt.internal;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.BundleContext;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.component.annotations.ReferenceCardinality;
import org.osgi.service.component.annotations.ReferencePolicyOption;
import org.osgi.service.metatype.annotations.AttributeDefinition;
import org.osgi.service.metatype.annotations.Designate;
import org.osgi.service.metatype.annotations.ObjectClassDefinition;
import radio.trellis.api.admin.Supervisor;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.config.Format;
import radio.trellis.api.service.Home;
import radio.trellis.api.service.Identity;
import radio.trellis.api.service.Node;
import radio.trellis.api.service.Running;
import radio.trellis.api.user.Levels;
import radio.trellis.api.user.User;
import radio.trellis.api.user.Users;

/** Runs the prompt. Unlike other services it needs no section. */
@Component(
        configurationPid = PromptComponent.PID,
        immediate = true,
        service = {})
@Designate(ocd = PromptComponent.Config.class)
public final class PromptComponent {
    static final String PID = "trellis.prompt";

    @ObjectClassDefinition(name = "prompt", description = "The node prompt. It runs without this section too.")
    public @interface Config {
        @AttributeDefinition(description = "With no, nothing answers at the node's callsign.")
        boolean enabled() default true;

        @AttributeDefinition(description = "The greeting, unless there is a text/welcome.txt.")
        String welcome() default "";

        @AttributeDefinition(description = "A line that is sent whenever the node waits for a command, such as HILL>.")
        String ready() default "";

        @AttributeDefinition(description = "A line that is sent in answer to BYE.")
        String bye() default "";

        @AttributeDefinition(
                name = Format.DURATION,
                min = "10000",
                description = "A station that is silent at the prompt for this long is disconnected.")
        long idle() default Settings.IDLE_MILLIS;

        @AttributeDefinition(
                min = "0",
                max = "1000",
                description = "So many invalid commands in a row disconnect a station; 0 is no limit.")
        int maxErrors() default Settings.MAX_ERRORS;

        @AttributeDefinition(
                min = "0",
                max = "254",
                description = "The security level of a station that has not logged in. C, T and PING need 8.")
        int level() default Levels.USER;

        @AttributeDefinition(description = "Other levels for commands, such as CONNECT:20, USERS:255.")
        String[] commandLevels() default {};

        @AttributeDefinition(description = "Whether C with no port tries the one port where the station was heard.")
        boolean heardRouting() default true;

        @AttributeDefinition(
                description = "Call onward as -14 where it would be -15, which some DX clusters cannot take.")
        boolean avoidSsid15() default false;

        @AttributeDefinition(description = "The networks that C may dial. Never tcp, serial or local.")
        String[] networks() default {"ax25", "netrom", "rose"};

        @AttributeDefinition(description = "The hosts that T may reach, such as DXC@127.0.0.1:7300.")
        String[] hosts() default {};

        @AttributeDefinition(
                description = "Whether LOGIN asks for a code made by prompt:codes, not for letters of sysop-password.")
        boolean oneTimeCodes() default false;
    }

    private final @Nullable Running<Prompt> running;

    @Reference(cardinality = ReferenceCardinality.OPTIONAL, policyOption = ReferencePolicyOption.GREEDY)
    private volatile @Nullable Users users;

    @Activate
    public PromptComponent(
            @Reference Node node,
            @Reference Identity identity,
            @Reference Supervisor supervisor,
            @Reference Home home,
            @Reference CommandTracker tracker,
            BundleContext context,
            Config config) {
        Surroundings surroundings = new Surroundings(
                identity,
                supervisor,
                home,
                context.getBundle().getVersion().toString(),
                tracker.commands(),
                this::levelOf);
        running = config.enabled()
                ? node.startApplication("prompt", scope -> new Prompt(scope, settings(config), surroundings))
                : null;
    }

    @Deactivate
    void stop() {
        if (running != null) {
            running.close();
        }
    }

    private OptionalInt levelOf(Callsign call) {
        return Optional.ofNullable(users).flatMap(known -> known.find(call)).stream()
                .mapToInt(User::level)
                .findFirst();
    }

    private static Settings settings(Config config) {
        return new Settings(
                Optional.of(config.welcome()).filter(welcome -> !welcome.isEmpty()),
                Optional.of(config.ready()).filter(ready -> !ready.isEmpty()),
                Optional.of(config.bye()).filter(bye -> !bye.isEmpty()),
                Duration.ofMillis(config.idle()),
                config.maxErrors(),
                config.level(),
                Settings.parseLevels(items(config.commandLevels())),
                config.heardRouting(),
                config.avoidSsid15(),
                Settings.parseNetworks(items(config.networks())),
                Settings.parseHosts(items(config.hosts())),
                config.oneTimeCodes());
    }

    /** Declarative Services gives null for an empty default. */
    private static List<String> items(String @Nullable [] list) {
        return list == null ? List.of() : List.of(list);
    }
}
