package radio.trellis.ax25.internal;

import org.osgi.service.metatype.annotations.AttributeDefinition;
import org.osgi.service.metatype.annotations.ObjectClassDefinition;
import radio.trellis.api.config.Format;

/** The keys of {@code [ax25]}. {@link LinkSettings#with} reads them. */
@ObjectClassDefinition(name = "ax25", description = "Connected mode. It runs without this section, and tunes itself.")
public interface Keys {
    @AttributeDefinition(
            defaultValue = "" + LinkSettings.PACLEN,
            min = "16",
            max = "2048",
            description = "The most data in a frame. More than 256 is sent only to stations that say they take it.")
    int paclen();

    @AttributeDefinition(
            defaultValue = "" + LinkSettings.WINDOW,
            min = "1",
            max = "63",
            description = "The most frames unacknowledged. Version 2.0 allows 7.")
    int window();

    @AttributeDefinition(
            defaultValue = "" + LinkSettings.RETRIES,
            min = "2",
            max = "100",
            description = "How often a station is asked before it is taken to have gone.")
    int retries();

    @AttributeDefinition(
            name = Format.DURATION,
            defaultValue = "" + LinkSettings.MAX_TRANSMIT,
            min = "1000",
            max = "240000",
            description = "The longest that one transmission holds the channel, over all links of the port.")
    long maxTransmit();

    @AttributeDefinition(
            defaultValue = "" + LinkSettings.ADAPTIVE_PACLEN,
            description = "Whether frames shrink on a link that loses long ones.")
    boolean adaptivePaclen();

    @AttributeDefinition(
            name = Format.DURATION,
            defaultValue = "" + LinkSettings.KEEPALIVE,
            min = "10000",
            max = "86400000",
            description = "How long a link may be silent before the station is asked whether it is still there.")
    long keepalive();

    @AttributeDefinition(
            defaultValue = "" + LinkSettings.COMPRESS,
            description = "Compress text for LinBPQ and Trellis stations that agree. Monitors then cannot read it.")
    boolean compress();

    @AttributeDefinition(
            defaultValue = "" + LinkSettings.V22,
            description = "With no, every station is treated as version 2.0.")
    boolean v22();

    @AttributeDefinition(
            name = Format.CALLSIGN,
            required = false,
            description = "Stations that cannot hold a version 2.2 link. They get SABM and no XID.")
    String[] v20Peers();
}
