package radio.trellis.drats.internal.osgi;

import org.osgi.service.metatype.annotations.AttributeDefinition;
import org.osgi.service.metatype.annotations.ObjectClassDefinition;
import radio.trellis.api.config.Format;

/** The keys of {@code [ratflector]}. */
@ObjectClassDefinition(name = "ratflector", description = "A server that joins D-RATS stations to each other.")
public @interface RatflectorConfig {
    @AttributeDefinition(name = Format.ENDPOINT, description = "Where stations connect.")
    String listen() default "127.0.0.1:9000";

    @AttributeDefinition(description = "Ask for the callsign and password of a [user] section with level 8 or more.")
    boolean login() default false;

    @AttributeDefinition(description = "The only addresses and networks, besides loopback, that may connect.")
    String[] allow() default {};

    @AttributeDefinition(
            name = Format.PORT,
            description = "The ports to bridge: what its stations send is transmitted there.")
    String[] ports() default {};

    @AttributeDefinition(description = "Also bridge the D-STAR radio of [drats].")
    boolean bridgeDevice() default false;

    @AttributeDefinition(description = "Also bridge the other ratflector of [drats].")
    boolean bridgeRatflector() default false;
}
