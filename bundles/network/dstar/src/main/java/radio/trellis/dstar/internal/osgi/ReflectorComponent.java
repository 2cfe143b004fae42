package radio.trellis.dstar.internal.osgi;

import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Stream;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.ConfigurationPolicy;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Modified;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.metatype.annotations.AttributeDefinition;
import org.osgi.service.metatype.annotations.AttributeType;
import org.osgi.service.metatype.annotations.Designate;
import org.osgi.service.metatype.annotations.ObjectClassDefinition;
import org.osgi.service.metatype.annotations.Option;
import radio.trellis.api.common.Endpoint;
import radio.trellis.api.config.Format;
import radio.trellis.api.service.Home;
import radio.trellis.api.service.Node;
import radio.trellis.api.service.Running;
import radio.trellis.dstar.internal.control.ServerKey;
import radio.trellis.dstar.internal.reflector.Member;
import radio.trellis.dstar.internal.reflector.Reflector;
import radio.trellis.dstar.internal.reflector.ReflectorSettings;
import radio.trellis.dstar.internal.wire.Calls;

/** The {@code [dstar-reflector]} section. */
@Component(
        service = Part.class,
        immediate = true,
        configurationPid = ReflectorComponent.PID,
        configurationPolicy = ConfigurationPolicy.REQUIRE)
@Designate(ocd = ReflectorComponent.Config.class)
public final class ReflectorComponent implements Part {
    static final String PID = "trellis.dstar-reflector";

    @ObjectClassDefinition(
            name = "dstar-reflector",
            description = "An open D-STAR reflector, which enrolled gateways join over TLS.")
    public @interface Config {
        @AttributeDefinition(max = "6", description = "The reflector's name, as URCALL gives it to join a room.")
        String call();

        @AttributeDefinition(name = Format.ENDPOINT, description = "Where to listen, on both TCP and UDP.")
        String listen() default "127.0.0.1:30100";

        @AttributeDefinition(
                options = {
                    @Option(value = ReflectorSettings.DECENTRALISED),
                    @Option(value = ReflectorSettings.CENTRALISED)
                },
                description = "Whether it is only a directory, or relays the voice too.")
        String mode() default ReflectorSettings.DECENTRALISED;

        @AttributeDefinition(description = "The letters of its rooms, in centralised mode.")
        String[] rooms() default {"A", "B", "C", "D"};

        @AttributeDefinition(
                name = Format.DURATION,
                min = "10000",
                max = "86400000",
                description = "How often members must log in again.")
        long reauthenticate() default 3_600_000;

        @AttributeDefinition(required = false, description = "Who is enrolled, as dstar:enrol writes it.")
        String[] members() default {};

        @AttributeDefinition(
                required = false,
                type = AttributeType.PASSWORD,
                description = "The reflectors to federate with, each as TICKET@host:port.")
        String[] peers() default {};

        @AttributeDefinition(
                required = false,
                description = "Callsigns that are neither listed nor relayed, and may not log in.")
        String[] blocked() default {};
    }

    private final Node node;
    private final ServerKey key;
    private Config config;
    private Running<Reflector> running;

    @Activate
    public ReflectorComponent(@Reference Node node, @Reference Home home, Config config) {
        this.node = node;
        this.key = ServerKey.load(home.data().resolve("dstar-reflector.key"));
        this.config = config;
        this.running = start(config);
    }

    /** Enrolling or revoking one member must not make all the others log in again. */
    @Modified
    public synchronized void change(Config changed) {
        if (settings(changed).equals(settings(config))) {
            running.call(reflector -> {
                reflector.admit(members(changed), Items.calls(changed.blocked()));
                return true;
            });
        } else {
            running.close();
            running = start(changed);
        }
        config = changed;
    }

    @Deactivate
    public void stop() {
        running().close();
    }

    @Override
    public String section() {
        return "dstar-reflector";
    }

    @Override
    public synchronized Set<String> blocked() {
        return Items.calls(config.blocked());
    }

    @Override
    public synchronized Running<Reflector> running() {
        return running;
    }

    public String fingerprint() {
        return key.fingerprint();
    }

    synchronized List<Member> members() {
        return members(config);
    }

    private Running<Reflector> start(Config section) {
        return node.startApplication(
                "dstar-reflector",
                scope ->
                        new Reflector(scope, settings(section), key, members(section), Items.calls(section.blocked())));
    }

    private static List<Member> members(Config section) {
        return Stream.of(section.members()).map(Member::parse).toList();
    }

    private static ReflectorSettings settings(Config section) {
        return new ReflectorSettings(
                Calls.parse(section.call()),
                Endpoint.parse(section.listen()),
                section.mode().toLowerCase(Locale.ROOT),
                Items.modules(section.rooms()),
                Duration.ofMillis(section.reauthenticate()),
                Stream.of(section.peers()).map(ReflectorSettings.Peer::parse).toList());
    }
}
