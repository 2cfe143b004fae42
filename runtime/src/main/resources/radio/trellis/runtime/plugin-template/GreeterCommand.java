package @PACKAGE@;

import org.osgi.service.component.annotations.Component;
import radio.trellis.api.prompt.PromptCommand;
import radio.trellis.api.prompt.PromptSession;

/** Connects a station at the node prompt to the greeter. */
@Component
public final class GreeterCommand implements PromptCommand {
    @Override
    public String name() {
        return "@COMMAND@";
    }

    @Override
    public String help() {
        return "@COMMAND@: be greeted";
    }

    @Override
    public void run(PromptSession session, String arguments) {
        session.connect(Greeter.ADDRESS);
    }
}
