package radio.trellis.fuzz;

import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.apache.felix.gogo.runtime.CommandSessionImpl;
import org.apache.felix.service.command.CommandProcessor;
import org.apache.felix.service.command.CommandSession;

/** Stands in for Gogo, so that no input is ever run as a command. It knows a few names, and only reports each line. */
final class IdleGogo {
    private static final Set<String> COMMANDS =
            Set.of("shell:help", "shell:echo", "shell:grep", "node:heard", "mail:list", "scr:list");

    private IdleGogo() {}

    static CommandProcessor reportingTo(Consumer<String> lines) {
        return StandIn.of(CommandProcessor.class, Map.of("createSession", streams -> session(lines)));
    }

    private static CommandSession session(Consumer<String> lines) {
        Map<Object, Object> variables = new HashMap<>();
        return StandIn.of(
                CommandSession.class,
                Map.of(
                        "execute",
                                line -> {
                                    lines.accept(line[0].toString());
                                    return null;
                                },
                        "put", pair -> variables.put(pair[0], pair[1]),
                        "get",
                                name -> {
                                    if (CommandSessionImpl.COMMANDS.equals(name[0])) {
                                        return COMMANDS;
                                    }
                                    if (CommandSessionImpl.VARIABLES.equals(name[0])) {
                                        return variables.keySet();
                                    }
                                    return COMMANDS.contains(name[0]) ? name[0] : variables.get(name[0]);
                                },
                        "currentDir", directory -> null,
                        "close", none -> null));
    }
}
