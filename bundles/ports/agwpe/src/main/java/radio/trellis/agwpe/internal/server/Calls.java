package radio.trellis.agwpe.internal.server;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.common.MalformedException;
import radio.trellis.api.common.Registration;
import radio.trellis.api.connection.Address;
import radio.trellis.api.connection.AddressInUseException;
import radio.trellis.api.connection.Connection;
import radio.trellis.api.connection.ConnectionHandler;
import radio.trellis.api.service.Scope;

/** The callsigns at which one client takes calls, on every port. */
final class Calls {

    private final Shared shared;
    private final Scope scope;
    private final BiFunction<String, Connection, ConnectionHandler> answer;
    private final Map<Callsign, Registered> registered = new TreeMap<>();

    private record Registered(String spelling, List<Registration> listeners) {}

    /** {@code answer} is given the callsign as the client spelt it, which is how the client will recognise it. */
    Calls(Shared shared, BiFunction<String, Connection, ConnectionHandler> answer) {
        this.shared = shared;
        this.scope = shared.scope();
        this.answer = answer;
    }

    /** Where another client of this server reaches a callsign, since a radio does not hear itself. */
    static Address withinServer(Callsign call) {
        return Address.local("agwpe." + call);
    }

    void register(String spelling) throws MalformedException {
        Callsign call = Stations.call(spelling);
        // Quirk: programs written for Dire Wolf register the same callsign on each port.
        if (registered.containsKey(call)) {
            return;
        }
        if (!shared.hasRoomForCall()) {
            throw new MalformedException("the server is at its limit of " + Shared.MAX_CALLS + " callsigns");
        }
        // Ours would be the more exact listener, and so would take the callers of, say, the node prompt.
        if (isTaken(call)) {
            throw new MalformedException(call + " is already in use on this node; give the program another SSID");
        }
        listen(call, spelling);
    }

    /** Takes over the predecessor's listeners. */
    void restore(String spelling) {
        try {
            listen(Callsign.parse(spelling), spelling);
        } catch (AddressInUseException e) {
            scope.badInput("a client has lost its callsign: " + e.getMessage());
        }
    }

    void unregister(Callsign call) {
        Registered removed = registered.remove(call);
        if (removed != null) {
            removed.listeners().forEach(Registration::close);
            shared.addCalls(-1);
        }
    }

    void unregisterAll() {
        List.copyOf(registered.keySet()).forEach(this::unregister);
    }

    List<String> spellings() {
        return registered.values().stream().map(Registered::spelling).toList();
    }

    @Override
    public String toString() {
        return String.join(", ", spellings());
    }

    private boolean isTaken(Callsign call) {
        return Stream.concat(Stream.of(""), scope.ports().all().stream().map(port -> port.name() + "/"))
                .anyMatch(place -> scope.switchboard().isListening(Address.of(Stations.AX25, place + call)));
    }

    private void listen(Callsign call, String spelling) {
        List<Registration> listeners = Stream.of(Address.of(Stations.AX25, call.toString()), withinServer(call))
                .map(address -> scope.switchboard().listen(address, connection -> answer.apply(spelling, connection)))
                .toList();
        registered.put(call, new Registered(spelling, listeners));
        shared.addCalls(1);
    }
}
