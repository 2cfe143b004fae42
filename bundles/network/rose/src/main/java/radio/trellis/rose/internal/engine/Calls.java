package radio.trellis.rose.internal.engine;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import radio.trellis.api.service.Scope;
import radio.trellis.api.service.State;
import radio.trellis.rose.internal.RoseSettings;
import radio.trellis.rose.internal.wire.CallRequest;
import radio.trellis.rose.internal.wire.Cause;
import radio.trellis.rose.internal.wire.Diagnostic;
import radio.trellis.rose.internal.wire.Mode;
import radio.trellis.rose.internal.wire.Party;
import radio.trellis.rose.internal.wire.Violation;
import radio.trellis.rose.internal.wire.X25Packet;

/** Every call of the switch, and what they have in common. */
final class Calls {
    private static final int MAX_CALLS = 4000;

    private final Scope scope;
    private final RoseSettings settings;
    private final Budget budget = new Budget();
    private final History history;
    private final Exits exits = new Exits(this);
    private final Trunks trunks;
    private final Map<Long, Call> byId = new LinkedHashMap<>();
    private final Map<String, Call> byFingerprint = new HashMap<>();
    private final Map<String, UserLeg> userLinks = new HashMap<>();
    private long lastId;
    private int serial;

    Calls(Scope scope, RoseSettings settings) {
        this.scope = scope;
        this.settings = settings;
        this.history = new History(scope);
        this.serial = scope.random().nextInt(1 << Short.SIZE);
        this.trunks = new Trunks(this, scope, settings);
    }

    Scope scope() {
        return scope;
    }

    RoseSettings settings() {
        return settings;
    }

    Budget budget() {
        return budget;
    }

    History history() {
        return history;
    }

    Exits exits() {
        return exits;
    }

    Trunks trunks() {
        return trunks;
    }

    Map<String, UserLeg> userLinks() {
        return userLinks;
    }

    List<Call> all() {
        return List.copyOf(byId.values());
    }

    Optional<Call> find(long id) {
        return Optional.ofNullable(byId.get(id));
    }

    void count(String counter) {
        scope.counter(counter).increment();
    }

    boolean isHere(CallRequest request) {
        return request.called().address().equals(settings.address());
    }

    /** A call that begins at this switch. It has no legs yet. */
    Call originate(Party called, Party calling, Mode mode) {
        CallRequest request;
        do {
            serial = (serial + 1) % (1 << Short.SIZE);
            request = CallRequest.of(called, calling, mode, serial);
        } while (byFingerprint.containsKey(request.fingerprint()));
        return add(new Call(this, ++lastId, request, scope.now()));
    }

    /** Places a call that begins at this switch. */
    void begin(Call call) {
        if (byId.size() > MAX_CALLS) {
            call.clear(null, Cause.of(Cause.CONGESTION, Diagnostic.NO_CHANNEL));
        } else if (call.request.called().call().equals(Datagrams.SERVICE)
                && !call.request.calling().call().equals(settings.call())) {
            call.clear(null, Cause.of(Cause.BARRED));
        } else {
            call.place();
        }
    }

    /** A neighbour's call request, on a free channel. */
    void arrive(Trunk trunk, X25Packet packet) {
        try {
            CallRequest request = CallRequest.decode(packet.body());
            if (!isHere(request) && byFingerprint.containsKey(request.fingerprint())) {
                refuse(trunk, packet, Cause.of(Cause.NOT_OBTAINABLE, Diagnostic.ROUTING));
            } else if (byId.size() >= MAX_CALLS) {
                refuse(trunk, packet, Cause.of(Cause.CONGESTION, Diagnostic.NO_CHANNEL));
            } else {
                Call call = add(new Call(this, ++lastId, request, scope.now()));
                call.enter(Channel.incoming(trunk, call, packet.channel()));
                call.place();
            }
        } catch (Violation e) {
            trunk.badInput(packet.channel(), e.diagnostic());
            refuse(trunk, packet, e.answer());
        }
    }

    void cleared(Call call) {
        byFingerprint.remove(call.request.fingerprint(), call);
    }

    void remove(Call call) {
        byId.remove(call.id);
        scope.counter("calls").set(byId.size());
    }

    void save(State state) {
        history.save(state);
        state.put("lastId", lastId)
                .put("serial", serial)
                .put("trunks", trunks.all(), Trunk::save)
                .put("calls", byId.values(), Call::save);
    }

    void restore(State saved) {
        history.restore(saved);
        lastId = saved.getLong("lastId");
        serial = saved.getInt("serial");
        for (State part : saved.getList("trunks")) {
            trunks.find(part.getString("station")).ifPresent(trunk -> trunk.restore(part));
        }
        for (State part : saved.getList("calls")) {
            Call call = add(new Call(this, part.getLong("id"), request(part), part.getLong("since")));
            call.restore(part);
            if (call.isCleared()) {
                cleared(call);
            }
        }
    }

    private static CallRequest request(State saved) {
        try {
            return CallRequest.decode(saved.getBytes("request"));
        } catch (Violation e) {
            throw new IllegalStateException("the saved state holds a damaged call request", e);
        }
    }

    private void refuse(Trunk trunk, X25Packet packet, Cause cause) {
        history.add("refusal", trunk.name() + " #" + packet.channel(), cause.clearing());
        count("calls failed");
        Channel.incoming(trunk, null, packet.channel()).clear(cause);
    }

    private Call add(Call call) {
        byId.put(call.id, call);
        byFingerprint.putIfAbsent(call.request.fingerprint(), call);
        scope.counter("calls").set(byId.size());
        return call;
    }
}
