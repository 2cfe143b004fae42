package radio.trellis.examples.seen;

import java.util.List;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import radio.trellis.api.admin.Supervisor;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.port.Port;
import radio.trellis.api.prompt.PromptCommand;
import radio.trellis.api.prompt.PromptSession;

/** A prompt command: {@code SEEN N0USR} says on which ports a station has been heard. */
@Component
public final class SeenCommand implements PromptCommand {
    private final Supervisor node;

    @Activate
    public SeenCommand(@Reference Supervisor node) {
        this.node = node;
    }

    @Override
    public String name() {
        return "SEEN";
    }

    @Override
    public String help() {
        return "SEEN call: where a station was heard";
    }

    @Override
    public void run(PromptSession session, String arguments) {
        session.reply(answer(arguments));
    }

    String answer(String arguments) {
        Callsign call = Callsign.tryParse(arguments)
                .orElseThrow(() -> new IllegalArgumentException("Give a callsign, such as SEEN N0USR"));
        List<String> ports = node.ports().stream()
                .filter(port -> port.heard(call).isPresent())
                .map(Port::name)
                .toList();
        return call + (ports.isEmpty() ? " has not been heard" : " was heard on " + String.join(", ", ports));
    }
}
