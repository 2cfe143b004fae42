package radio.trellis.beacon.internal;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.ConfigurationPolicy;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.metatype.annotations.AttributeDefinition;
import org.osgi.service.metatype.annotations.Designate;
import org.osgi.service.metatype.annotations.ObjectClassDefinition;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.config.Format;
import radio.trellis.api.position.Aprs;
import radio.trellis.api.service.Identity;
import radio.trellis.api.service.Node;
import radio.trellis.api.service.Running;

/** A {@code [beacon NAME]} section. */
@Component(
        service = BeaconComponent.class,
        immediate = true,
        configurationPid = BeaconComponent.PID,
        configurationPolicy = ConfigurationPolicy.REQUIRE)
@Designate(ocd = BeaconComponent.Config.class, factory = true)
public final class BeaconComponent {
    static final String PID = "trellis.beacon";

    @ObjectClassDefinition(
            name = "beacon",
            description = "A text, an APRS position or an APRS object, sent at intervals.")
    public @interface Config {
        String sectionName();

        @AttributeDefinition(description = "What is sent; with a position, the comment after it.")
        String text() default "";

        @AttributeDefinition(name = Format.PORT, description = "Where it is sent. By default on every port.")
        String[] ports() default {};

        @AttributeDefinition(name = Format.DURATION, min = "1000", max = "604800000", description = "How often.")
        long every() default BeaconSettings.DEFAULT_EVERY;

        @AttributeDefinition(
                name = Format.DURATION,
                min = "0",
                max = "604800000",
                description = "From the start to the first beacon. By default 10s, or the interval if that is less.")
        long delay() default -1;

        @AttributeDefinition(
                name = Format.OWN_CALLSIGN,
                description = "The sender. By default each port's call; with igate = yes, the node's.")
        String call() default "";

        @AttributeDefinition(name = Format.CALLSIGN, description = "By default BEACON, or APZTRL for APRS.")
        String to() default "";

        @AttributeDefinition(name = Format.CALLSIGN, description = "Up to eight digipeaters, such as WIDE2-1.")
        String[] via() default {};

        @AttributeDefinition(description = "Makes it an APRS position: 49.0583, or 49 03.50 N.")
        String latitude() default "";

        @AttributeDefinition(description = "Goes with latitude: -72.0292, or 72 01.75 W.")
        String longitude() default "";

        @AttributeDefinition(description = "The APRS symbol's table and code. The default is a digipeater.")
        String symbol() default "/#";

        @AttributeDefinition(description = "Makes the position that of an APRS object with this name.")
        String object() default "";

        @AttributeDefinition(description = "Also send it to APRS-IS, through [igate].")
        boolean igate() default false;

        @AttributeDefinition(description = "With no, it goes to the IGate alone.")
        boolean radio() default true;
    }

    private final String name;
    private final Running<Beacon> running;

    @Activate
    public BeaconComponent(@Reference Node node, @Reference Identity identity, Config config) {
        BeaconSettings settings = settings(config, identity);
        name = config.sectionName();
        running = node.startEngine("beacon " + name, scope -> new Beacon(scope, settings));
    }

    @Deactivate
    void stop() {
        running.close();
    }

    String name() {
        return name;
    }

    Running<Beacon> running() {
        return running;
    }

    private static BeaconSettings settings(Config config, Identity identity) {
        List<String> ports = List.of(config.ports());
        boolean radio = config.radio();
        boolean aprs = config.igate() || !config.latitude().isEmpty();
        return new BeaconSettings(
                port -> radio && (ports.isEmpty() || ports.contains(port.name())),
                Callsign.tryParse(config.call())
                        .or(() -> config.igate() ? Optional.of(identity.call()) : Optional.empty()),
                Callsign.tryParse(config.to()).orElse(aprs ? Aprs.DESTINATION : BeaconSettings.TEXT_DESTINATION),
                Stream.of(config.via()).map(Callsign::parse).toList(),
                content(config),
                Duration.ofMillis(config.every()),
                Duration.ofMillis(
                        config.delay() < 0 ? Math.min(config.every(), BeaconSettings.DEFAULT_DELAY) : config.delay()),
                config.igate());
    }

    private static BeaconSettings.Content content(Config config) {
        String text = config.text();
        if (config.latitude().isEmpty()) {
            return time -> Bytes.utf8(text);
        }
        Place place = new Place(
                Place.parseLatitude(config.latitude()),
                Place.parseLongitude(config.longitude()),
                Place.parseSymbol(config.symbol()));
        String object = config.object();
        return time -> Bytes.utf8((object.isEmpty() ? place.position() : place.object(object, time)) + text);
    }
}
