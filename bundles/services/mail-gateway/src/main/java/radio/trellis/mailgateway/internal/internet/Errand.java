package radio.trellis.mailgateway.internal.internet;

import jakarta.mail.MessagingException;
import java.io.IOException;
import java.net.UnknownHostException;
import java.util.Objects;
import java.util.function.BooleanSupplier;
import radio.trellis.api.mail.Exchange;
import radio.trellis.api.mail.Route;

/** One call to an internet server. It blocks, so it has a thread of its own. */
@FunctionalInterface
public interface Errand {
    /** @param stopping asked between messages */
    void run(Route route, Exchange exchange, BooleanSupplier stopping) throws MessagingException, IOException;

    /** The innermost cause, which is the one that says something. */
    static String describe(Throwable problem) {
        Throwable cause = problem.getCause();
        if (cause != null) {
            return describe(cause);
        }
        return problem instanceof UnknownHostException
                ? "unknown host " + problem.getMessage()
                : Objects.requireNonNullElse(problem.getMessage(), problem.toString())
                        .strip();
    }
}
