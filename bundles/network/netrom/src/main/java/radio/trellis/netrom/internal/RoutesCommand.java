package radio.trellis.netrom.internal;

import java.util.List;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import radio.trellis.api.prompt.PromptCommand;
import radio.trellis.api.prompt.PromptSession;

/** The prompt's {@code R}. */
@Component
public final class RoutesCommand implements PromptCommand {
    private final NetromComponent netrom;

    @Activate
    public RoutesCommand(@Reference NetromComponent netrom) {
        this.netrom = netrom;
    }

    @Override
    public String name() {
        return "ROUTES";
    }

    @Override
    public int shortest() {
        return 1;
    }

    @Override
    public String help() {
        return "NET/ROM neighbours. R NAME: how a station would be called";
    }

    @Override
    public void run(PromptSession session, String arguments) {
        session.reply(netrom.<List<String>>call(network ->
                arguments.isEmpty() ? new Reports(network).neighbourList() : new Reports(network).waysTo(arguments)));
    }
}
