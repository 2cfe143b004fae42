package radio.trellis.api.prompt;

import org.osgi.annotation.versioning.ConsumerType;

/** An OSGi service that adds a command to the node prompt. It is called on the prompt's thread. */
@ConsumerType
public interface PromptCommand {
    /** The command's word in capitals, such as {@code NODES}. */
    String name();

    /** How many of its first letters are enough. */
    default int shortest() {
        return name().length();
    }

    /** One line for {@code ?}. */
    String help();

    /** Runs the command. {@code arguments} is the rest of the line, as it came from the air. */
    void run(PromptSession session, String arguments);
}
