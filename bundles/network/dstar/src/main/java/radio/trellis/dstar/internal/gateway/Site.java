package radio.trellis.dstar.internal.gateway;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import radio.trellis.api.service.Counter;
import radio.trellis.dstar.internal.stream.LastHeard;
import radio.trellis.dstar.internal.stream.Sink;
import radio.trellis.dstar.internal.wire.Calls;
import radio.trellis.dstar.internal.wire.Header;

/** The repeaters behind one gateway. */
record Site(List<Repeater> repeaters, Set<String> blocked, LastHeard heard, Counter refusals) {
    Optional<Repeater> find(String call) {
        return repeaters.stream().filter(repeater -> repeater.call.equals(call)).findFirst();
    }

    /** Whether a talker may be relayed. One that may not is counted. */
    boolean admits(Header header) {
        boolean refused = blocked.contains(Calls.base(header.myCall()));
        if (refused) {
            refusals.increment();
        }
        return !refused;
    }

    /** Puts a transmission from elsewhere on the air. */
    Sink deliver(String call, int id, Header header, String via) {
        return deliver(call, id, header, via, () -> Sink.NONE);
    }

    Sink deliver(String call, int id, Header header, String via, Supplier<Sink> others) {
        return find(call)
                .filter(unused -> admits(header))
                .map(repeater -> {
                    heard.add(header, via);
                    return repeater.transmit(id, header, others);
                })
                .orElse(Sink.NONE);
    }
}
