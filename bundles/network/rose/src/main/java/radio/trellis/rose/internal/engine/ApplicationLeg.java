package radio.trellis.rose.internal.engine;

import org.jspecify.annotations.Nullable;
import radio.trellis.api.connection.Address;
import radio.trellis.api.connection.Circuit;
import radio.trellis.api.connection.CloseReason;
import radio.trellis.api.connection.Reset;
import radio.trellis.api.service.State;
import radio.trellis.rose.internal.wire.Cause;
import radio.trellis.rose.internal.wire.Diagnostic;
import radio.trellis.rose.internal.wire.Party;

/** A call's end at an application of this node, which dialled or listens at a {@code rose:} address. */
final class ApplicationLeg extends ConnectionLeg {
    static final String KIND = "application";
    static final String SCHEME = "rose";

    private final Circuit circuit;
    private final boolean takesResets;

    /** Whether the application has hung up. It is told that the call is over when its last data has left. */
    private boolean hungUp;

    ApplicationLeg(Calls calls, Call call, Circuit circuit, boolean takesResets) {
        super(calls, call);
        this.circuit = circuit;
        this.takesResets = takesResets;
    }

    static Address address(Party party) {
        return Address.of(SCHEME, party.toString());
    }

    static @Nullable ApplicationLeg restore(Calls calls, Call call, State saved) {
        return calls.scope()
                .switchboard()
                .reclaimCircuit(saved.getLong("connection"))
                .map(circuit -> {
                    ApplicationLeg leg = new ApplicationLeg(calls, call, circuit, saved.getBoolean("takesResets"));
                    leg.hungUp = saved.getBoolean("hungUp");
                    leg.restore(circuit, saved);
                    return leg;
                })
                .orElse(null);
    }

    @Override
    public void accept() {
        circuit.established(address(call.request.calling()), address(call.request.called()));
    }

    @Override
    public boolean survivesReset() {
        return takesResets;
    }

    @Override
    public void reset(Cause cause) {
        discard();
        circuit.reset(new Reset(cause.code(), cause.diagnostic(), cause.resetting()));
    }

    /** The application asks for a reset. */
    @Override
    public void reset(Reset reset) {
        if (call.isConnected()) {
            discard();
            call.reset(this, new Cause(Cause.HUNG_UP, reset.diagnostic() & 0xFF));
        }
    }

    @Override
    public void clear(Cause cause) {
        finish(new CloseReason(kind(cause), cause.clearing()));
    }

    @Override
    public void closed(CloseReason reason) {
        boolean first = !hungUp;
        hungUp = true;
        // An abort may follow a close that is still being delivered.
        if (circuit.isAborted()) {
            call.abort(this, Cause.of(Cause.HUNG_UP, Diagnostic.ABORTED));
        } else if (first) {
            call.clear(this, Cause.NORMAL);
        }
        release();
    }

    @Override
    public void release() {
        if (hungUp && call.isAlone(this)) {
            finish(CloseReason.NORMAL);
        }
    }

    @Override
    public String describe() {
        return "application";
    }

    @Override
    public State save() {
        return save(KIND).put("takesResets", takesResets).put("hungUp", hungUp);
    }

    private void finish(CloseReason reason) {
        discard();
        circuit.close(reason.kind() == CloseReason.Kind.NORMAL ? CloseReason.NORMAL : reason);
        call.finished(this);
    }

    private CloseReason.Kind kind(Cause cause) {
        if (cause.equals(Cause.DATA_LOST)) {
            return CloseReason.Kind.RESET;
        }
        if (call.isConnected()) {
            return cause.equals(Cause.NORMAL) ? CloseReason.Kind.NORMAL : CloseReason.Kind.FAILED;
        }
        return switch (cause.code()) {
            case Cause.HUNG_UP, Cause.BUSY, Cause.BARRED, Cause.CONGESTION -> CloseReason.Kind.REFUSED;
            case Cause.OUT_OF_ORDER, Cause.NOT_OBTAINABLE -> CloseReason.Kind.UNREACHABLE;
            case Cause.ABSENT -> CloseReason.Kind.TIMED_OUT;
            default -> CloseReason.Kind.FAILED;
        };
    }
}
