package radio.trellis.dstar.internal.osgi;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.ConfigurationPolicy;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.metatype.annotations.AttributeDefinition;
import org.osgi.service.metatype.annotations.AttributeType;
import org.osgi.service.metatype.annotations.Designate;
import org.osgi.service.metatype.annotations.ObjectClassDefinition;
import radio.trellis.api.common.Endpoint;
import radio.trellis.api.config.Format;
import radio.trellis.api.connection.Address;
import radio.trellis.api.connection.AllowList;
import radio.trellis.api.service.Node;
import radio.trellis.api.service.Running;
import radio.trellis.dstar.internal.control.Ticket;
import radio.trellis.dstar.internal.gateway.Gateway;
import radio.trellis.dstar.internal.gateway.GatewaySettings;
import radio.trellis.dstar.internal.wire.Calls;

/** The {@code [dstar-gateway]} section. */
@Component(
        service = Part.class,
        immediate = true,
        configurationPid = GatewayComponent.PID,
        configurationPolicy = ConfigurationPolicy.REQUIRE)
@Designate(ocd = GatewayComponent.Config.class)
public final class GatewayComponent implements Part {
    static final String PID = "trellis.dstar-gateway";

    @ObjectClassDefinition(name = "dstar-gateway", description = "A gateway for the D-STAR repeaters of this site.")
    public @interface Config {
        @AttributeDefinition(name = Format.OWN_CALLSIGN, description = "The repeaters' callsign, with no module.")
        String call();

        @AttributeDefinition(description = "Each repeater as MODULE@address:port, such as B@127.0.0.1:20011.")
        String[] repeaters();

        @AttributeDefinition(name = Format.ENDPOINT, description = "Where the repeaters send to.")
        String listen() default "127.0.0.1:20010";

        @AttributeDefinition(name = Format.ENDPOINT, description = "The socket for DExtra links, out and in.")
        String dextraListen() default "127.0.0.1:30002";

        @AttributeDefinition(required = false, description = "What may be linked to by DExtra, each as NAME@host:port.")
        String[] hosts() default {};

        @AttributeDefinition(required = false, description = "Links to make at the start, each such as B:XRF999 A.")
        String[] links() default {};

        @AttributeDefinition(description = "Let others link in by DExtra, from loopback and from allow.")
        boolean acceptLinks() default false;

        @AttributeDefinition(required = false, description = "The addresses or networks that may link in.")
        String[] allow() default {};

        @AttributeDefinition(
                required = false,
                name = Format.ENDPOINT,
                description = "The open reflector that this gateway is enrolled at.")
        String reflector() default "";

        @AttributeDefinition(
                required = false,
                type = AttributeType.PASSWORD,
                description = "What dstar:enrol printed at that reflector.")
        String ticket() default "";

        @AttributeDefinition(name = Format.ENDPOINT, description = "The socket for voice in that reflector's network.")
        String voiceListen() default "127.0.0.1:40000";

        @AttributeDefinition(
                name = Format.DURATION,
                min = "1000",
                max = "86400000",
                description = "How long a directory answer is used before it is checked.")
        long cacheTime() default 3_600_000;

        @AttributeDefinition(required = false, description = "Callsigns that are not relayed.")
        String[] blocked() default {};

        @AttributeDefinition(description = "Pass DPRS positions to this node's IGate.")
        boolean aprs() default false;

        @AttributeDefinition(
                required = false,
                description = "The module whose serial data is joined to this node's D-RATS.")
        String drats() default "";
    }

    private final GatewaySettings settings;
    private final Running<Gateway> running;

    @Activate
    public GatewayComponent(@Reference Node node, Config config) {
        GatewaySettings read = settings(config);
        settings = read;
        running = node.startApplication("dstar-gateway", scope -> new Gateway(scope, read));
    }

    @Deactivate
    public void stop() {
        running.close();
    }

    @Override
    public String section() {
        return "dstar-gateway";
    }

    @Override
    public Set<String> blocked() {
        return settings.blocked();
    }

    @Override
    public Running<Gateway> running() {
        return running;
    }

    private static GatewaySettings settings(Config config) {
        AllowList allow = AllowList.parse(List.of(config.allow()));
        boolean acceptLinks = config.acceptLinks();
        return new GatewaySettings(
                Calls.parse(config.call()),
                Endpoint.parse(config.listen()),
                Items.map(config.repeaters(), Items::repeater),
                Endpoint.parse(config.dextraListen()),
                Items.map(config.hosts(), Items::host),
                Items.map(config.links(), Items::link),
                address -> acceptLinks && allow.admits(Address.tcp(Endpoint.of(address))),
                given(config.reflector())
                        .map(reflector -> new GatewaySettings.Membership(
                                Endpoint.parse(reflector),
                                Ticket.parse(config.ticket()),
                                Endpoint.parse(config.voiceListen()),
                                Duration.ofMillis(config.cacheTime()))),
                Items.calls(config.blocked()),
                config.aprs(),
                given(config.drats()).map(Calls::parseModule));
    }

    private static Optional<String> given(String value) {
        return value.isEmpty() ? Optional.empty() : Optional.of(value);
    }
}
