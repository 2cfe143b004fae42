package radio.trellis.rose.internal.engine;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.TreeMap;
import radio.trellis.api.service.Scope;
import radio.trellis.api.service.Service;
import radio.trellis.api.service.State;
import radio.trellis.api.status.Edge;
import radio.trellis.api.text.Table;
import radio.trellis.rose.internal.Neighbour;
import radio.trellis.rose.internal.RoseSettings;
import radio.trellis.rose.internal.wire.Cause;
import radio.trellis.rose.internal.wire.Diagnostic;
import radio.trellis.rose.internal.wire.RoseAddress;

/** A ROSE switch, as the switchboard's network {@code rose}. It runs as an engine, on top of {@code ax25}. */
public final class RoseSwitch implements Service {
    private static final int STATE_VERSION = 1;

    private final Calls calls;
    private final Datagrams datagrams;

    public RoseSwitch(Scope scope, RoseSettings settings) {
        this.calls = new Calls(scope, settings);
        this.datagrams = new Datagrams(calls);
        scope.inherited(STATE_VERSION).ifPresent(saved -> {
            calls.restore(saved);
            datagrams.restore(saved);
        });
        scope.switchboard().provide(ApplicationLeg.SCHEME, new Dialler(calls));
        scope.ports().subscribe(new UserAccess(calls, datagrams));
        scope.execute(() -> calls.trunks().all().forEach(Trunk::start));
    }

    /** The numbers of the calls that are connected, for {@link #reset} and {@link #clear}. */
    public List<Long> connectedCalls() {
        return calls.all().stream().filter(Call::isUp).map(call -> call.id).toList();
    }

    /** Resets a call towards both ends, dropping what this switch holds of it. */
    public String reset(long id) {
        Call call = find(id);
        if (!call.isUp()) {
            throw new IllegalArgumentException("call " + id + " is not connected");
        }
        call.reset(null, Cause.of(Cause.RESET_CONGESTION, Diagnostic.SYSOP));
        return (call.isCleared() ? "Cleared, since it cannot survive a reset: " : "Reset ") + call.request;
    }

    /** Clears a call towards both ends, dropping what this switch holds of it. */
    public String clear(long id) {
        Call call = find(id);
        call.abort(null, Cause.of(Cause.OUT_OF_ORDER, Diagnostic.SYSOP));
        return "Cleared " + call.request;
    }

    public Table calls() {
        Table table = new Table("Call", "From", "To", "In", "Out", "State", "Age");
        calls.all().forEach(call -> call.describe(table));
        return table;
    }

    public Table neighbours() {
        Table table = new Table("Neighbour", "Station", "Calls", "Trunk");
        calls.trunks()
                .all()
                .forEach(trunk -> table.add(trunk.name(), trunk.station(), trunk.callCount(), trunk.status()));
        return table;
    }

    /** This switch to each neighbour, and that to the address prefixes behind it. */
    public List<Edge> edges() {
        List<Edge> edges = new ArrayList<>();
        for (Neighbour neighbour : calls.settings().neighbours()) {
            String call = neighbour.call().toString();
            edges.add(new Edge("ROSE", Edge.HERE, call, neighbour.port()));
            neighbour.routes().forEach(prefix -> edges.add(new Edge("ROSE", call, prefix + "*", "")));
        }
        return edges;
    }

    public Table routes() {
        Map<String, StringJoiner> byPrefix = new TreeMap<>();
        for (Neighbour neighbour : calls.settings().neighbours()) {
            neighbour
                    .routes()
                    .forEach(prefix -> byPrefix.computeIfAbsent(prefix, unused -> new StringJoiner(", "))
                            .add(neighbour.name()));
        }
        Table table = new Table("Prefix", "Neighbours").add(calls.settings().address(), "this switch");
        byPrefix.forEach(table::add);
        return table;
    }

    /** The neighbours that a call to an address would try now, in order. */
    public Table routes(String typed) {
        RoseAddress address = calls.settings().address().resolve(typed);
        Table table = new Table("Prefix", "Neighbour", "Trunk");
        if (address.equals(calls.settings().address())) {
            return table.add(address, "this switch", "-");
        }
        for (Trunk trunk : calls.trunks().routesTo(address)) {
            table.add(address.digits().substring(0, trunk.neighbour().match(address)), trunk.name(), trunk.status());
        }
        if (table.rows().isEmpty()) {
            throw new IllegalArgumentException("there is no route to " + address);
        }
        return table;
    }

    public Table causes() {
        return calls.history().table();
    }

    @Override
    public State save() {
        State state = State.version(STATE_VERSION);
        calls.save(state);
        datagrams.save(state);
        return state;
    }

    private Call find(long id) {
        return calls.find(id)
                .orElseThrow(() -> new IllegalArgumentException("there is no call " + id + "; see rose:calls"));
    }
}
