package radio.trellis.examples.adder;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.connection.Address;
import radio.trellis.api.connection.CloseReason;
import radio.trellis.api.connection.Connection;
import radio.trellis.api.connection.ConnectionHandler;
import radio.trellis.api.connection.Message;
import radio.trellis.api.service.Scope;
import radio.trellis.api.service.Service;
import radio.trellis.api.service.State;
import radio.trellis.api.terminal.LineReader;

/** An application: each caller sends numbers, a line at a time, and is told their total. */
public final class Adder implements Service {
    private final Map<Long, Caller> callers = new HashMap<>();

    public Adder(Scope scope, Callsign call) {
        List<State> saved =
                scope.inherited(1).map(state -> state.getList("callers")).orElse(List.of());
        for (State state : saved) {
            scope.switchboard().reclaim(state.getLong("id")).ifPresent(connection -> {
                Caller caller = new Caller(connection);
                caller.total = state.getLong("total");
                caller.lines.restore(state.getPart("lines"));
                connection.handleWith(caller);
            });
        }
        scope.switchboard().listen(Address.call(call), Caller::new);
    }

    @Override
    public State save() {
        return State.version(1).put("callers", callers.values(), Caller::save);
    }

    private final class Caller implements ConnectionHandler {
        final Connection connection;
        final LineReader lines = new LineReader(80);
        long total;

        Caller(Connection connection) {
            this.connection = connection;
            callers.put(connection.id(), this);
        }

        @Override
        public void opened() {
            connection.send("Send numbers, and I will add them up.\r");
        }

        @Override
        public void received(Message message) {
            lines.add(message.bytes());
            for (var line = lines.next(); line.isPresent(); line = lines.next()) {
                try {
                    total += Integer.parseInt(line.get().text().strip());
                    connection.send("Total " + total + "\r");
                } catch (NumberFormatException e) {
                    connection.send("That is no whole number.\r");
                }
            }
        }

        @Override
        public void closed(CloseReason reason) {
            callers.remove(connection.id());
        }

        State save() {
            return State.part().put("id", connection.id()).put("total", total).put("lines", lines.save());
        }
    }
}
