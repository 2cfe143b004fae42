package radio.trellis.mailgateway.internal.server;

import java.io.IOException;
import java.util.List;
import java.util.NoSuchElementException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.subethamail.smtp.DropConnectionException;
import org.subethamail.smtp.internal.server.Command;
import org.subethamail.smtp.internal.server.CommandException;
import org.subethamail.smtp.internal.server.CommandHandler;
import org.subethamail.smtp.internal.server.HelpMessage;
import org.subethamail.smtp.server.Session;

/** Quirk: SubEthaSMTP throws at some malformed arguments, which would end the session and put a stack in the log. */
record SyntaxGuard(Command command) implements Command {
    private static final Logger LOG = LoggerFactory.getLogger(SyntaxGuard.class);

    static void addTo(CommandHandler commands) {
        for (String verb : List.of("AUTH", "MAIL", "RCPT")) {
            commands.addCommand(new SyntaxGuard(commands.getCommand(verb)));
        }
    }

    @Override
    public void execute(String line, Session session) throws IOException, DropConnectionException {
        try {
            command.execute(line, session);
        } catch (IllegalArgumentException | IndexOutOfBoundsException | NoSuchElementException e) {
            // Its message may quote a password.
            LOG.debug("A malformed {} caused {}", getName(), e.getClass().getName());
            session.sendResponse("501 5.5.2 That is not the syntax of " + getName());
        }
    }

    @Override
    public HelpMessage getHelp() throws CommandException {
        return command.getHelp();
    }

    @Override
    public String getName() {
        return command.getName();
    }
}
