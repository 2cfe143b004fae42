package radio.trellis.digipeater.internal;

import java.util.Optional;
import radio.trellis.api.port.Packet;
import radio.trellis.api.port.Port;
import radio.trellis.api.port.PortListener;
import radio.trellis.api.service.Counter;
import radio.trellis.api.service.Scope;
import radio.trellis.api.service.Service;
import radio.trellis.api.service.State;
import radio.trellis.api.text.Table;

/** Repeats any frame that is sent via a port's call, on the port that owns that call. */
public final class Digipeater implements Service, PortListener {
    private static final int STATE_VERSION = 1;

    private final Scope scope;
    private final DigipeaterSettings settings;
    private final Counter repeated;
    private final Counter stale;
    private final Counter refused;
    private final Relays relays;
    private PortCalls calls;

    public Digipeater(Scope scope, DigipeaterSettings settings) {
        this.scope = scope;
        this.settings = settings;
        this.repeated = scope.counter("frames repeated");
        this.stale = scope.counter("dropped as stale");
        this.refused = scope.counter("refused by the port");
        this.calls = readCalls();
        this.relays = new Relays(scope, settings);
        scope.inherited(STATE_VERSION).ifPresent(relays::restore);
        scope.ports().subscribe(this);
    }

    @Override
    public void received(Packet packet) {
        if (packet.frame().isEmpty()) {
            return;
        }
        Optional<Crossing> crossing = calls.route(packet.port(), packet.frame().get());
        if (crossing.isPresent() && !relays.take(crossing.get(), packet) && packet.claim()) {
            repeat(crossing.get(), packet.time());
        }
    }

    @Override
    public void changed(Port port) {
        calls = readCalls();
    }

    @Override
    public State save() {
        State state = State.version(STATE_VERSION);
        relays.save(state);
        return state;
    }

    Table connections() {
        return relays.table();
    }

    Table ports() {
        Table table = new Table("Via", "Leaves on", "Mode", "State");
        calls.all()
                .forEach((port, call) ->
                        table.add(call, port.name(), settings.isSmart(port) ? "smart" : "plain", port.state()));
        return table;
    }

    private void repeat(Crossing crossing, long heardAt) {
        if (crossing.exit().clearAt() - heardAt > settings.maxDelay().toNanos()) {
            stale.increment();
        } else if (crossing.exit().transmit(crossing.onward())) {
            repeated.increment();
        } else {
            refused.increment();
        }
    }

    private PortCalls readCalls() {
        return new PortCalls(
                scope.ports().all().stream().filter(settings::serves).toList());
    }
}
