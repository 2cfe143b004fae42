package radio.trellis.aprs.internal.digipeat;

import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.apache.felix.service.command.Descriptor;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.ConfigurationPolicy;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.metatype.annotations.AttributeDefinition;
import org.osgi.service.metatype.annotations.Designate;
import org.osgi.service.metatype.annotations.ObjectClassDefinition;
import org.osgi.service.metatype.annotations.Option;
import radio.trellis.api.config.Format;
import radio.trellis.api.service.Node;
import radio.trellis.api.service.Running;

/** The {@code [aprs]} section and its commands. */
@Component(
        service = AprsComponent.class,
        immediate = true,
        configurationPid = AprsComponent.PID,
        configurationPolicy = ConfigurationPolicy.REQUIRE,
        property = {"osgi.command.scope=aprs", "osgi.command.function=digipeater"})
@Designate(ocd = AprsComponent.Config.class)
public final class AprsComponent {
    static final String PID = "trellis.aprs";

    private static final String FILL_IN = "fill-in";

    @ObjectClassDefinition(name = "aprs", description = "The APRS digipeater.")
    public @interface Config {
        @AttributeDefinition(name = Format.PORT, description = "The ports that repeat APRS. By default all.")
        String[] ports() default {};

        @AttributeDefinition(
                options = {@Option(value = "wide"), @Option(value = FILL_IN)},
                description = "A wide digipeater answers WIDE1 and WIDE2; a fill-in only WIDE1-1.")
        String role() default "wide";

        @AttributeDefinition(min = "1", max = "7", description = "The most hops that one WIDEn-N may ask for.")
        int maxHops() default AprsSettings.DEFAULT_MAX_HOPS;

        @AttributeDefinition(description = "What is answered as PREFIXn-N. MD:4 has a hop limit of its own.")
        String[] prefixes() default {"WIDE"};

        @AttributeDefinition(
                description = "Further names that are answered, and replaced by the port's call."
                        + " GATE=N0NOD-5 is replaced by N0NOD-5.")
        String[] aliases() default {};

        @AttributeDefinition(description = "With no, connections may pass through the aliases too.")
        boolean uiOnly() default true;

        @AttributeDefinition(description = "With vhf>uhf, what is repeated on vhf also goes out on uhf.")
        String[] crossBand() default {};

        @AttributeDefinition(description = "Answer the port's call or an alias even before its turn in the path.")
        boolean preempt() default false;

        @AttributeDefinition(
                description = "Repeat a WIDEn-N with too many hops as its last hop, rather than not at all.")
        boolean trap() default false;

        @AttributeDefinition(
                name = Format.DURATION,
                min = "0",
                max = "10000",
                description = "Hold each WIDEn-N this long, and drop it if another digipeater repeats it.")
        long viscousDelay() default 0;

        @AttributeDefinition(
                name = Format.DURATION,
                min = "1000",
                max = "600000",
                description = "A packet is sent on a port only once in this time.")
        long duplicateWindow() default AprsSettings.DEFAULT_WINDOW;

        @AttributeDefinition(
                name = Format.DURATION,
                min = "1000",
                max = "300000",
                description = "A packet that would reach the air later than this after it was heard is dropped.")
        long maxDelay() default AprsSettings.DEFAULT_MAX_DELAY;
    }

    private final Running<AprsDigipeater> running;

    @Activate
    public AprsComponent(@Reference Node node, Config config) {
        AprsSettings settings = settings(config);
        running = node.startEngine("aprs", scope -> new AprsDigipeater(scope, settings));
    }

    @Deactivate
    void stop() {
        running.close();
    }

    @Descriptor("show what the APRS digipeater answers on each port")
    public String digipeater() {
        return running.call(aprs -> aprs.ports() + "\nPackets in the duplicate table: " + aprs.remembered());
    }

    private static AprsSettings settings(Config config) {
        return new AprsSettings(
                List.of(config.ports()),
                Stream.of(config.crossBand()).map(AprsSettings.CrossBand::parse).toList(),
                new PathRules(
                        config.role().equalsIgnoreCase(FILL_IN),
                        PathRules.parsePrefixes(List.of(config.prefixes()), config.maxHops()),
                        PathRules.parseAliases(List.of(config.aliases())),
                        config.preempt(),
                        config.trap()),
                config.uiOnly(),
                Duration.ofMillis(config.viscousDelay()),
                Duration.ofMillis(config.duplicateWindow()),
                Duration.ofMillis(config.maxDelay()));
    }
}
