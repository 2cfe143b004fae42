package radio.trellis.core.internal.host;

import java.io.IOException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import radio.trellis.api.connection.Address;
import radio.trellis.api.connection.Circuit;
import radio.trellis.api.service.Scope;

/** Opens {@code serial:DEVICE?speed=9600&flow=none} addresses. */
final class SerialLines {
    private static final Logger LOG = LoggerFactory.getLogger(SerialLines.class);
    private static final int DEFAULT_SPEED = 9600;

    private final Scope scope;

    SerialLines(Scope scope) {
        this.scope = scope;
    }

    void open(Circuit circuit) {
        Address address = circuit.peer();
        int speed = address.option("speed").map(SerialLines::speed).orElse(DEFAULT_SPEED);
        String flow = address.option("flow").orElse("none");
        if (!flow.equals("none") && !flow.equals("rts-cts")) {
            throw new IllegalArgumentException("flow is none or rts-cts, not '" + flow + "'");
        }
        BlockingStream.open(scope, circuit, () -> {
            try {
                return SerialDevice.open(address.target(), speed, flow.equals("rts-cts"));
            } catch (LinkageError e) {
                // The library tries once in the life of the process, and says why in many lines.
                LOG.debug("The serial library could not be loaded", e);
                throw new IOException(
                        "the serial library could not be loaded from " + System.getProperty("java.io.tmpdir")
                                + "; if that disk is full or mounted noexec, mend that and restart the node",
                        e);
            }
        });
    }

    private static int speed(String text) {
        if (!text.matches("[1-9]\\d{1,6}")) {
            throw new IllegalArgumentException("'" + text + "' is not a serial speed such as 9600");
        }
        return Integer.parseInt(text);
    }
}
