package radio.trellis.digipeater.internal;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import radio.trellis.api.frame.Frame;
import radio.trellis.api.frame.FrameType;
import radio.trellis.api.port.Packet;
import radio.trellis.api.service.Counter;
import radio.trellis.api.service.Scope;
import radio.trellis.api.service.State;
import radio.trellis.api.text.Table;

/** The connections that are acknowledged hop by hop, and which frames belong to them. */
final class Relays {
    static final int CAPACITY = 1000;

    private final Scope scope;
    private final DigipeaterSettings settings;
    private final Counter open;

    /** Each relay is here twice, once for each direction. */
    private final Map<Call.Flow, Relay> byFlow = new LinkedHashMap<>();

    Relays(Scope scope, DigipeaterSettings settings) {
        this.scope = scope;
        this.settings = settings;
        this.open = scope.counter("smart connections");
    }

    /** Returns false for a frame that should be repeated plainly. */
    boolean take(Crossing crossing, Packet packet) {
        FrameType type = FrameType.of(crossing.heard().body().at(0));
        if (type == FrameType.UI) {
            return false;
        }
        boolean isCall = type == FrameType.SABM || type == FrameType.SABME;
        Call call = Call.of(crossing);
        Relay relay = byFlow.get(call.fromCaller());
        if (relay != null) {
            // Never claimed: it is for AX.25, which may be in the middle of an update and see it later.
            boolean fromItsCaller = relay.call().fromCaller().equals(call.fromCaller());
            if (fromItsCaller && isCall) {
                relay.calledAgain(call);
            } else if (fromItsCaller && type == FrameType.DISC) {
                relay.callerGaveUp();
            }
            return true;
        }
        boolean isNegotiation = type == FrameType.XID && crossing.heard().isCommand();
        if (!(isCall || isNegotiation) || !isSmart(crossing)) {
            return false;
        }
        if (packet.claim() && !byFlow.containsKey(call.fromDestination())) {
            if (isCall) {
                begin(call);
            } else {
                // What a station agrees before it calls must be with this node, where its link will end.
                scope.switchboard().dial(call.answer(), message -> {});
            }
        }
        return true;
    }

    Table table() {
        Table table = new Table("Caller", "Destination", "State", "Frames to destination", "Frames to caller");
        all().forEach(relay -> relay.describe(table));
        return table;
    }

    void save(State state) {
        state.put("relays", all(), Relay::save);
    }

    void restore(State saved) {
        for (State relay : saved.getList("relays")) {
            add(new Relay(scope, Call.restore(relay.getPart("call")), this::remove))
                    .restore(relay);
        }
    }

    private boolean isSmart(Crossing crossing) {
        Frame frame = crossing.heard();
        return (settings.isSmart(crossing.entry()) || settings.isSmart(crossing.exit()))
                && !frame.source().equals(frame.destination())
                && scope.switchboard().schemes().contains(Call.AX25);
    }

    private void begin(Call call) {
        Relay relay = new Relay(scope, call, this::remove);
        if (byFlow.size() / 2 >= CAPACITY) {
            scope.counter("smart calls over the limit").increment();
            relay.refuse();
        } else {
            add(relay).dial(settings.tunnel());
        }
    }

    private Relay add(Relay relay) {
        byFlow.put(relay.call().fromCaller(), relay);
        byFlow.put(relay.call().fromDestination(), relay);
        open.set(byFlow.size() / 2);
        return relay;
    }

    private void remove(Relay relay) {
        byFlow.remove(relay.call().fromCaller(), relay);
        byFlow.remove(relay.call().fromDestination(), relay);
        open.set(byFlow.size() / 2);
    }

    private List<Relay> all() {
        return byFlow.values().stream().distinct().toList();
    }
}
