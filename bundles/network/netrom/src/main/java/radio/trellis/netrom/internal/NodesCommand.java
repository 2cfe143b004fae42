package radio.trellis.netrom.internal;

import java.util.List;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.prompt.PromptCommand;
import radio.trellis.api.prompt.PromptSession;

/** The prompt's {@code N}. */
@Component
public final class NodesCommand implements PromptCommand {
    private final NetromComponent netrom;

    @Activate
    public NodesCommand(@Reference NetromComponent netrom) {
        this.netrom = netrom;
    }

    @Override
    public String name() {
        return "NODES";
    }

    @Override
    public int shortest() {
        return 1;
    }

    @Override
    public String help() {
        return "NET/ROM nodes. N NAME: routes to one; N *: all by neighbour; N < CALL: those behind one";
    }

    @Override
    public void run(PromptSession session, String arguments) {
        session.reply(netrom.<List<String>>call(network -> answer(new Reports(network), arguments)));
    }

    private static List<String> answer(Reports reports, String arguments) {
        if (arguments.startsWith("<")) {
            return reports.nodesByNeighbour(Callsign.parse(arguments.substring(1))::equals);
        }
        return switch (arguments) {
            case "" -> reports.nodeList();
            case "*" -> reports.nodesByNeighbour(any -> true);
            default -> reports.routesTo(arguments);
        };
    }
}
