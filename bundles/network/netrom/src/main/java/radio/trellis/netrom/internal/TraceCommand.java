package radio.trellis.netrom.internal;

import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import radio.trellis.api.prompt.PromptCommand;
import radio.trellis.api.prompt.PromptSession;
import radio.trellis.api.user.Levels;

/** The prompt's {@code NRR}, as LinBPQ calls it. */
@Component
public final class TraceCommand implements PromptCommand {
    private final NetromComponent netrom;

    @Activate
    public TraceCommand(@Reference NetromComponent netrom) {
        this.netrom = netrom;
    }

    @Override
    public String name() {
        return "NRR";
    }

    @Override
    public String help() {
        return "NRR NAME: the nodes on the way to a NET/ROM node and back";
    }

    @Override
    public int level() {
        return Levels.USER;
    }

    @Override
    @SuppressWarnings("FutureReturnValueIgnored") // A trace never fails: it ends with or without an answer.
    public void run(PromptSession session, String arguments) {
        if (arguments.isEmpty()) {
            throw new IllegalArgumentException(help());
        }
        CompletableFuture<Optional<Tracer.Trace>> result = netrom.call(network -> network.trace(arguments));
        session.reply("Ok");
        result.thenAccept(trace ->
                session.reply(trace.map(found -> "NRR Response: " + found).orElse("NRR: no answer")));
    }
}
