package radio.trellis.prompt.internal.sys;

import java.util.List;
import java.util.Optional;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import radio.trellis.api.prompt.PromptCommand;
import radio.trellis.api.prompt.PromptSession;
import radio.trellis.api.text.AirText;
import radio.trellis.prompt.internal.Words;

/** A subcommand of {@code SYS}: words in, lines out. Every use is logged. */
record Subcommand(String word, String usage, Action action) implements PromptCommand {
    private static final Logger LOG = LoggerFactory.getLogger(Subcommand.class);

    /** Returns no lines if the words make no sense, and the usage is then shown. */
    interface Action {
        List<String> run(Words typed);
    }

    static Optional<Boolean> onOrOff(String typed) {
        return Optional.of(typed).filter(word -> word.matches("(?i)on|off")).map("on"::equalsIgnoreCase);
    }

    static boolean asks(Words typed) {
        return typed.first().isEmpty() || typed.first().equals("?");
    }

    @Override
    public String name() {
        return SYS + word;
    }

    @Override
    public String help() {
        return (name() + " " + usage).strip();
    }

    @Override
    public void run(PromptSession session, String arguments) {
        LOG.info("{}", AirText.display(session.peer() + " ran " + name() + " " + arguments));
        List<String> answer = action.run(Words.of(arguments));
        session.reply(answer.isEmpty() ? List.of(help()) : answer);
    }
}
