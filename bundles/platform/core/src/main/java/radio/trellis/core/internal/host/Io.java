package radio.trellis.core.internal.host;

import java.io.Closeable;
import java.io.IOException;
import java.net.UnknownHostException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** What every kind of stream needs of an I/O failure. */
final class Io {
    private static final Logger LOG = LoggerFactory.getLogger(Io.class);

    private Io() {}

    static String describe(Exception problem) {
        if (problem instanceof UnknownHostException) {
            return "host not found";
        }
        String message = problem.getMessage();
        return message == null || message.isEmpty()
                ? problem.getClass().getSimpleName()
                : Character.toLowerCase(message.charAt(0)) + message.substring(1);
    }

    static void closeQuietly(@Nullable Closeable resource) {
        try {
            if (resource != null) {
                resource.close();
            }
        } catch (IOException e) {
            LOG.debug("Could not close {}", resource, e);
        }
    }
}
