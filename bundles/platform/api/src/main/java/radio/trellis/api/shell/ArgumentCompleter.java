package radio.trellis.api.shell;

import java.util.List;
import org.osgi.annotation.versioning.ConsumerType;

/**
 * An OSGi service that offers words when the sysop presses Tab. Many commands need none: the shell completes options,
 * and any parameter named {@code port}, {@code plugin}, {@code file}, {@code call} or {@code address}.
 */
@ConsumerType
@FunctionalInterface
public interface ArgumentCompleter {
    /**
     * Every word that could come next. The shell keeps those that match what has been typed.
     *
     * @param command with its scope, such as {@code netrom:route}
     * @param arguments the finished arguments before the cursor
     * @return nothing if the command is not this plugin's
     */
    List<String> candidates(String command, List<String> arguments);
}
