package radio.trellis.transfer.internal;

import org.osgi.service.metatype.annotations.AttributeDefinition;
import org.osgi.service.metatype.annotations.ObjectClassDefinition;
import radio.trellis.api.config.Format;

/** The {@code [transfer]} section. */
@ObjectClassDefinition(name = "transfer", description = "Files and mail over the OSI stack, in transfers that resume.")
public @interface TransferConfig {
    @AttributeDefinition(name = Format.OWN_CALLSIGN, description = "Answers on every network, and places the calls.")
    String call();

    @AttributeDefinition(name = Format.ENDPOINT, description = "Also answer OSI over TCP (RFC 1006) here.")
    String listen() default "";

    @AttributeDefinition(description = "The addresses or networks that may call over TCP, besides loopback.")
    String[] allow() default {};

    @AttributeDefinition(description = "Who may list and fetch files: callsigns, or * for everybody.")
    String[] read() default {"*"};

    @AttributeDefinition(description = "Who may store files. By default nobody.")
    String[] write() default {};

    @AttributeDefinition(description = "Who may delete and replace files. By default nobody.")
    String[] delete() default {};

    @AttributeDefinition(description = "Who may leave mail, and read and delete their own.")
    String[] mail() default {"*"};

    @AttributeDefinition(min = "1", max = "4096", description = "The largest file that is taken, in MiB.")
    int maxFileMib() default 16;

    @AttributeDefinition(
            min = "1",
            max = "1048576",
            description = "No file is taken that would make the file area larger, in MiB.")
    int maxAreaMib() default 256;
}
