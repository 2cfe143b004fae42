package radio.trellis.kiss.internal;

import org.osgi.service.metatype.annotations.AttributeDefinition;
import org.osgi.service.metatype.annotations.Option;
import radio.trellis.api.config.Format;

/**
 * The keys that both KISS drivers have. Only an interface can be extended, and Declarative Services fills in only
 * annotations, so {@link KissSettings#read} takes the values.
 */
public interface TncKeys {
    String BUFFER_MEANING = "How many bytes may wait in the TNC for this port; 0 is no limit.";

    String sectionName();

    @AttributeDefinition(
            defaultValue = "0",
            min = "0",
            max = "15",
            description = "Which of a multi-port TNC's radios this is, from 0.")
    int channel();

    @AttributeDefinition(
            defaultValue = "false",
            description =
                    "Whether the TNC reports each frame sent. Not for Dire Wolf or LinBPQ, which drop such frames.")
    boolean ackmode();

    @AttributeDefinition(
            defaultValue = "none",
            description = "Protects frames on their way to and from a TNC that supports it.",
            options = {@Option(value = "none"), @Option(value = "smack"), @Option(value = "bpq")})
    String checksum();

    @AttributeDefinition(
            required = false,
            min = "0",
            max = "255",
            description = "The chance, out of 256, of taking a free slot. By default the TNC's own.")
    int persistence();

    @AttributeDefinition(
            name = Format.DURATION,
            required = false,
            min = "0",
            max = "2550",
            description = "The wait between tries for a clear channel. By default the TNC's own.")
    long slotTime();

    @AttributeDefinition(
            name = Format.DURATION,
            required = false,
            min = "0",
            max = "2550",
            description = "How long the transmitter stays on after the last frame. By default the TNC's own.")
    long txTail();

    @AttributeDefinition(
            defaultValue = "true",
            description = "With no, the TNC keeps all its own timing, txdelay included.")
    boolean sendParameters();

    @AttributeDefinition(
            defaultValue = "kiss",
            description = "The kind of TNC, to put it into KISS mode. There are " + Startup.KINDS + ".")
    String tnc();

    @AttributeDefinition(
            required = false,
            description = "Commands to type at the TNC first. 'wait 2s' pauses, and \\x1b is a byte.")
    String[] startup();
}
