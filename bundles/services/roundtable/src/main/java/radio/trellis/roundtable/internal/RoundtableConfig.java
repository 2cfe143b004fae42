package radio.trellis.roundtable.internal;

import org.osgi.service.metatype.annotations.AttributeDefinition;
import org.osgi.service.metatype.annotations.ObjectClassDefinition;
import radio.trellis.api.config.Format;

/** The {@code [roundtable]} section. */
@ObjectClassDefinition(
        name = "roundtable",
        description = "Nets whose lines go out once for all members, and bulletins.")
public @interface RoundtableConfig {
    @AttributeDefinition(
            name = Format.OWN_CALLSIGN,
            description = "Answers on every network, and appears as the digipeater.")
    String call();

    @AttributeDefinition(
            name = Format.PORT,
            description = "Where lines and bulletins are sent. By default on every port.")
    String[] ports() default {};

    @AttributeDefinition(description = "Who may use BROADCAST: callsigns, or * for everybody. By default nobody.")
    String[] broadcasters() default {};
}
