package radio.trellis.prompt.internal;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.Function;
import radio.trellis.api.admin.Supervisor;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.service.Home;
import radio.trellis.api.service.Identity;

/**
 * What the prompt needs of the rest of the node.
 *
 * @param userLevel the level of an authenticated user
 */
public record Surroundings(
        Identity identity,
        Supervisor supervisor,
        Home home,
        String version,
        AddedCommands added,
        Function<Callsign, OptionalInt> userLevel) {
    /** {@code ALIAS:CALL}, or the callsign alone. */
    String nodeName() {
        return identity.alias().map(alias -> alias + ":").orElse("") + identity.call();
    }

    Set<Callsign> nodeCalls() {
        Set<Callsign> calls = new LinkedHashSet<>(List.of(identity.call()));
        identity.alias().flatMap(Callsign::tryParse).ifPresent(calls::add);
        return calls;
    }
}
