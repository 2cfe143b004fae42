package radio.trellis.rose.internal;

import org.osgi.service.metatype.annotations.AttributeDefinition;
import org.osgi.service.metatype.annotations.ObjectClassDefinition;
import radio.trellis.api.config.Format;

/** The keys of {@code [rose]}. */
@ObjectClassDefinition(name = "rose", description = "A ROSE X.25 packet switch.")
public @interface RoseConfig {
    String PID = "trellis.rose";
    long TRUNK_IDLE = 900_000;
    long DATAGRAM_IDLE = 300_000;

    @AttributeDefinition(description = "Ten digits: the network code (DNIC), then the switch's own six.")
    String address();

    @AttributeDefinition(
            name = Format.OWN_CALLSIGN,
            description = "For trunks, and for reliable user access, which is silent.")
    String call();

    @AttributeDefinition(
            name = Format.OWN_CALLSIGN,
            required = false,
            description = "For unreliable user access, with progress messages.")
    String userCall() default "";

    @AttributeDefinition(
            name = Format.OWN_CALLSIGN,
            required = false,
            description = "For unreliable user access with no messages, as IP stations need.")
    String ipCall() default "";

    @AttributeDefinition(name = Format.CALLSIGN, description = "Stations whose calls never get a message.")
    String[] ipStations() default {};

    @AttributeDefinition(name = Format.PORT, description = "Where users' calls and datagrams enter and leave.")
    String[] userPorts() default {};

    @AttributeDefinition(
            name = Format.DURATION,
            min = "1000",
            max = "86400000",
            description = "A trunk that this switch opened is closed after this long with no call.")
    long trunkIdle() default TRUNK_IDLE;

    @AttributeDefinition(
            name = Format.DURATION,
            min = "1000",
            max = "86400000",
            description = "A circuit for datagrams is closed after this long with none.")
    long datagramIdle() default DATAGRAM_IDLE;
}
