package radio.trellis.shell.internal;

import java.io.UncheckedIOException;
import java.lang.reflect.InvocationTargetException;
import java.nio.file.AccessDeniedException;
import java.nio.file.NoSuchFileException;
import java.util.concurrent.ExecutionException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.felix.gogo.runtime.EOFError;
import org.apache.felix.gogo.runtime.SyntaxError;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Puts what a command threw into words for the sysop. */
final class Failure {
    private static final Logger LOG = LoggerFactory.getLogger(Failure.class);
    private static final Pattern WRONG_ARGUMENTS = Pattern.compile("Cannot coerce _?(\\w+)\\(");

    private Failure() {}

    /** Empty text for a failure that needs no comment. */
    static String explain(Throwable thrown, Statement statement, Catalog catalog) {
        if ((thrown instanceof ExecutionException
                        || thrown instanceof UncheckedIOException
                        || thrown instanceof InvocationTargetException)
                && thrown.getCause() != null) {
            return explain(thrown.getCause(), statement, catalog);
        }
        String message = thrown.getMessage();
        Matcher wrong = WRONG_ARGUMENTS.matcher(String.valueOf(message));
        if (wrong.lookingAt()) {
            return statement.commands().stream()
                    .filter(command -> command.endsWith(":" + wrong.group(1)))
                    .findFirst()
                    .map(catalog::usage)
                    .orElse("there is no '" + wrong.group(1) + "' that takes those arguments");
        }
        if (thrown instanceof NoSuchFileException) {
            return "no such file or folder: " + message;
        }
        if (thrown instanceof AccessDeniedException) {
            return "permission denied: " + message;
        }
        if (thrown.getCause() instanceof EOFError) {
            return "the line ends too soon: a bracket is open, or nothing follows | or >";
        }
        if (thrown instanceof InterruptedException) {
            return "interrupted";
        }
        boolean meant = thrown instanceof IllegalArgumentException
                || thrown instanceof IllegalStateException
                || thrown instanceof SyntaxError
                || !(thrown instanceof RuntimeException || thrown instanceof Error);
        if (meant && message != null) {
            return message;
        }
        // The arguments stay out of the log, since one may be a password.
        LOG.error("{} threw an exception", String.join(" | ", statement.commands()), thrown);
        return "the command failed with " + thrown + "; node:log has the details";
    }
}
