package radio.trellis.aprs.internal.igate;

import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.apache.felix.service.command.Descriptor;
import org.osgi.framework.BundleContext;
import org.osgi.framework.Version;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.ConfigurationPolicy;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.metatype.annotations.AttributeDefinition;
import org.osgi.service.metatype.annotations.Designate;
import org.osgi.service.metatype.annotations.ObjectClassDefinition;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.common.Endpoint;
import radio.trellis.api.config.Format;
import radio.trellis.api.service.Identity;
import radio.trellis.api.service.Node;
import radio.trellis.api.service.Running;
import radio.trellis.api.text.Table;

/** The {@code [igate]} section and its commands. */
@Component(
        service = IgateComponent.class,
        immediate = true,
        configurationPid = IgateComponent.PID,
        configurationPolicy = ConfigurationPolicy.REQUIRE,
        property = {"osgi.command.scope=aprs", "osgi.command.function=igate", "osgi.command.function=stations"})
@Designate(ocd = IgateComponent.Config.class)
public final class IgateComponent {
    static final String PID = "trellis.igate";

    private static final int WORKED_OUT = -1;

    @ObjectClassDefinition(name = "igate", description = "A gateway between APRS on the radio and APRS-IS.")
    public @interface Config {
        @AttributeDefinition(name = Format.ENDPOINT, description = "The APRS-IS server, usually on port 14580.")
        String server();

        @AttributeDefinition(
                name = Format.OWN_CALLSIGN,
                description = "What it logs in and transmits as. By default the node's call.")
        String call() default "";

        @AttributeDefinition(min = "0", max = "32767", description = "By default the one that belongs to the call.")
        int passcode() default WORKED_OUT;

        @AttributeDefinition(description = "Asks the server for more than messages to local stations: r/49/-72/50.")
        String filter() default "";

        @AttributeDefinition(name = Format.PORT, description = "The ports whose packets are gated. By default all.")
        String[] ports() default {};

        @AttributeDefinition(
                name = Format.PORT,
                description = "The ports on which messages from the internet are sent. By default none.")
        String[] transmit() default {};

        @AttributeDefinition(name = Format.CALLSIGN, description = "The path of what is sent, such as WIDE1-1.")
        String[] via() default {};

        @AttributeDefinition(
                min = "0",
                max = "8",
                description = "A station heard through more digipeaters is out of reach. By default the hops in via.")
        int maxHops() default WORKED_OUT;

        @AttributeDefinition(
                name = Format.DURATION,
                min = "60000",
                max = "10800000",
                description = "How long a station counts as local after it was heard.")
        long heardWithin() default IgateSettings.DEFAULT_HEARD_WITHIN;

        @AttributeDefinition(min = "1", max = "600", description = "The most packets sent by radio in a minute.")
        int rate() default IgateSettings.DEFAULT_RATE;
    }

    private final Running<Igate> running;

    @Activate
    public IgateComponent(@Reference Node node, @Reference Identity identity, BundleContext context, Config config) {
        IgateSettings settings = settings(config, identity, context.getBundle().getVersion());
        running = node.startEngine("igate", scope -> new Igate(scope, settings));
    }

    @Deactivate
    void stop() {
        running.close();
    }

    @Descriptor("show the IGate's connection and what it has passed")
    public String igate() {
        return running.call(Igate::status);
    }

    @Descriptor("show the stations to which the IGate would send a message")
    public Table stations() {
        return running.call(Igate::stationsInReach);
    }

    private static IgateSettings settings(Config config, Identity identity, Version version) {
        Callsign call = Callsign.tryParse(config.call()).orElse(identity.call());
        List<Callsign> via = Stream.of(config.via()).map(Callsign::parse).toList();
        return new IgateSettings(
                new Login(
                        Endpoint.parse(config.server()),
                        call,
                        config.passcode() == WORKED_OUT ? Login.passcodeOf(call) : config.passcode(),
                        version.toString(),
                        config.filter()),
                List.of(config.ports()),
                Stream.of(config.transmit()).distinct().toList(),
                via,
                config.maxHops() == WORKED_OUT ? IgateSettings.reach(via) : config.maxHops(),
                Duration.ofMillis(config.heardWithin()),
                config.rate());
    }
}
