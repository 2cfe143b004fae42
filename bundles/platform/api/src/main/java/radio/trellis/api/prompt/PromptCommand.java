package radio.trellis.api.prompt;

import org.osgi.annotation.versioning.ConsumerType;
import radio.trellis.api.user.Levels;

/**
 * An OSGi service that adds a command to the node prompt. Its name, help and level are read once, when it appears.
 *
 * <p>It runs on a thread of its own plugin, so it may block, as on {@code Running.call}. If it throws or hangs, its
 * plugin is blamed and the prompt carries on. The station's next line waits until {@link #run} returns.
 */
@ConsumerType
public interface PromptCommand {
    /** Begins the name of a subcommand of {@code SYS}. */
    String SYS = "SYS ";

    /** The command's word in capitals, such as {@code NODES}; or {@code SYS} and a word, such as {@code SYS NETROM}. */
    String name();

    /** How many of the first letters of its last word are enough. */
    default int shortest() {
        return name().length();
    }

    /** One line for {@code ?}. */
    String help();

    /** The lowest security level that may run it. */
    default int level() {
        return name().startsWith(SYS) ? Levels.SYSOP : Levels.ANYONE;
    }

    /**
     * Runs the command.
     *
     * @param arguments the rest of the line as it came from the air, without the spaces around it
     * @throws IllegalArgumentException to tell the station, in the message, what it typed wrongly; this is no fault
     */
    void run(PromptSession session, String arguments);
}
