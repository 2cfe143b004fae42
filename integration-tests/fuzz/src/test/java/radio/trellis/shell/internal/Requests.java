package radio.trellis.shell.internal;

import java.io.IOException;
import java.util.List;
import java.util.Set;
import org.apache.felix.service.command.CommandProcessor;
import radio.trellis.api.admin.Supervisor;
import radio.trellis.shell.wire.Wire;

/** Opens the node's end of the shell's socket, which is private to its package, to the fuzzer. */
public final class Requests {
    private Requests() {}

    public static void serve(Wire wire, CommandProcessor gogo, Supervisor node) throws IOException {
        new Request(wire, gogo, new Completion(node, List::of, List::of), new Variables(), () -> Set.of("password"))
                .serve("N0NOD");
    }
}
