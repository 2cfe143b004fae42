package @PACKAGE@;

import java.util.Optional;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.connection.Address;
import radio.trellis.api.connection.Connection;
import radio.trellis.api.connection.ConnectionHandler;
import radio.trellis.api.connection.Message;
import radio.trellis.api.service.Scope;
import radio.trellis.api.service.Service;
import radio.trellis.api.service.State;

/** Greets each caller and echoes what they send. All its callbacks come one at a time, so it needs no locks. */
public final class Greeter implements Service {
    /** Where the node prompt reaches it. */
    static final Address ADDRESS = Address.local("@NAME@");

    private static final int STATE_VERSION = 1;

    private long callers;

    public Greeter(Scope scope, Optional<Callsign> call) {
        callers = scope.inherited(STATE_VERSION).map(state -> state.getLong("callers")).orElse(0L);
        scope.switchboard().listen(ADDRESS, this::accept);
        call.ifPresent(own -> scope.switchboard().listen(Address.call(own), this::accept));
    }

    /** What the next version inherits. */
    @Override
    public State save() {
        return State.version(STATE_VERSION).put("callers", callers);
    }

    /** After an upgrade this is called again for each open connection, but {@code opened} is not. */
    private ConnectionHandler accept(Connection connection) {
        return new ConnectionHandler() {
            @Override
            public void opened() {
                callers++;
                String caller = connection.peer().callsign().map(Callsign::toString).orElse("stranger");
                connection.send("Hello " + caller + ", this is @NAME@. You are caller " + callers + ".\r");
            }

            @Override
            public void received(Message message) {
                connection.send(message);
                if (!connection.isWritable()) {
                    connection.pause();
                }
            }

            @Override
            public void writable() {
                connection.resume();
            }
        };
    }
}
