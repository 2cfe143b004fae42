package radio.trellis.drats.internal.osgi;

import org.osgi.service.metatype.annotations.AttributeDefinition;
import org.osgi.service.metatype.annotations.AttributeType;
import org.osgi.service.metatype.annotations.ObjectClassDefinition;
import radio.trellis.api.config.Format;
import radio.trellis.drats.internal.link.RadioSettings;
import radio.trellis.drats.internal.transfer.Transfers;

/** The keys of {@code [drats]}. */
@ObjectClassDefinition(name = "drats", description = "The node as a D-RATS station.")
public @interface StationConfig {
    @AttributeDefinition(
            name = Format.OWN_CALLSIGN,
            description = "Its name, of up to eight characters. By default the node's call.")
    String call() default "";

    @AttributeDefinition(name = Format.PORT, description = "The ports on which it sends AX.25 UI frames.")
    String[] ports() default {};

    @AttributeDefinition(name = Format.PORT, description = "The ports on which it sends raw KISS, with no AX.25.")
    String[] rawPorts() default {};

    @AttributeDefinition(
            name = Format.CALLSIGN,
            description = "The digipeaters of UI frames, unless a station was heard through others.")
    String[] via() default {};

    @AttributeDefinition(
            min = "128",
            max = "2048",
            description = "The bytes that its blocks and chat are made to fit on a port.")
    int paclen() default RadioSettings.PACLEN;

    @AttributeDefinition(
            min = "128",
            max = "4000",
            description = "The longest packet that the TNC takes. Longer frames are split.")
    int tncBuffer() default RadioSettings.TNC_BUFFER;

    @AttributeDefinition(description = "Offer the compact form, and use it with stations that do.")
    boolean compact() default true;

    @AttributeDefinition(description = "The serial device of a D-STAR radio's data port.")
    String device() default "";

    @AttributeDefinition(min = "300", max = "230400", description = "The speed of that device.")
    int speed() default 9600;

    @AttributeDefinition(name = Format.ENDPOINT, description = "Another ratflector to stay connected to.")
    String ratflector() default "";

    @AttributeDefinition(type = AttributeType.PASSWORD, description = "The password, if that ratflector asks for one.")
    String ratflectorPassword() default "";

    @AttributeDefinition(description = "The status that follows its answer to a ping.")
    String status() default "Trellis node";

    @AttributeDefinition(min = "16", max = "1024", description = "The most bytes in one block of a transfer.")
    int blockSize() default Transfers.Settings.BLOCK_SIZE;

    @AttributeDefinition(
            min = "1024",
            max = "4194304",
            description = "The largest file or form, in bytes. No form may pass 2 MiB.")
    int maxFile() default Transfers.Settings.MAX_FILE;

    @AttributeDefinition(min = "0", description = "The most bytes of received files that are kept; 0 takes none.")
    long maxReceived() default Transfers.Settings.QUOTA;

    @AttributeDefinition(description = "Its latitude and longitude in degrees, such as 45.52, -122.68.")
    String[] position() default {};

    @AttributeDefinition(name = Format.PORT, description = "The ports on which D-RATS positions are sent as APRS.")
    String[] toAprs() default {};

    @AttributeDefinition(name = Format.CALLSIGN, description = "The path of those packets, such as WIDE2-1.")
    String[] aprsVia() default {};

    @AttributeDefinition(
            name = Format.PORT,
            description = "The ports whose APRS positions are sent to ratflector stations.")
    String[] fromAprs() default {};
}
