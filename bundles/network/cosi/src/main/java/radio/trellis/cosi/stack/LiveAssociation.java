package radio.trellis.cosi.stack;

import java.time.Duration;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.connection.Address;
import radio.trellis.api.connection.CloseReason;
import radio.trellis.api.connection.Reset;
import radio.trellis.api.service.State;
import radio.trellis.api.time.Backoff;
import radio.trellis.api.time.Timer;
import radio.trellis.cosi.ber.Ber;
import radio.trellis.cosi.internal.transport.TransportConnection;
import radio.trellis.cosi.ros.OperationException;
import radio.trellis.cosi.ros.Outcome;

/** An association, with the circuits and the timers that keep it going. */
final class LiveAssociation implements Association {
    /** Stands in for the application before it is there, and once it has been told of the end. */
    private static final AssociationUser NOBODY = (operation, argument) -> {
        throw OperationException.unknownOperation();
    };

    private static final Duration FIRST_REDIAL = Duration.ofSeconds(2);
    private static final Duration LONGEST_REDIAL = Duration.ofSeconds(20);
    /** The standard's TWR, which must outlast the initiator's attempts. */
    private static final Duration RESPONDER_WAIT = TransportConnection.REASSIGNMENT_TIME.plusMinutes(1);

    private static final Duration ANSWER_LIMIT = Duration.ofMinutes(10);
    private static final Duration IDLE_LIMIT = Duration.ofHours(1);

    final TransportConnection transport;

    private final OsiStack stack;
    private final Address address;
    private final String caller;
    private final UpperLayers upper;
    private final Timer patience;
    private final Timer redial;
    private final Backoff backoff = new Backoff(FIRST_REDIAL, LONGEST_REDIAL);
    private final Optional<State> inherited;
    private @Nullable Carrier carrier;
    private AssociationUser user = NOBODY;
    private boolean recovering;
    private boolean over;

    LiveAssociation(
            OsiStack stack,
            Address address,
            String caller,
            Function<TransportConnection.Effects, TransportConnection> connection,
            Optional<State> inherited) {
        this.stack = stack;
        this.address = address;
        this.caller = caller;
        this.inherited = inherited;
        Wiring wiring = new Wiring();
        this.transport = connection.apply(wiring);
        this.upper = new UpperLayers(stack.profile, wiring);
        this.patience =
                stack.scope.timer(() -> drop(recovering ? "the circuit did not come back" : "the peer fell silent"));
        this.redial = stack.scope.timer(this::reassign);
        patience.start(ANSWER_LIMIT);
    }

    static LiveAssociation restore(OsiStack stack, State saved) {
        LiveAssociation restored = new LiveAssociation(
                stack,
                Address.parse(saved.getString("address")),
                saved.getString("caller"),
                effects -> new TransportConnection(effects, saved.getPart("transport")),
                Optional.of(saved.getPart("user")));
        restored.upper.restore(saved.getPart("upper"));
        restored.recovering = saved.getBoolean("recovering");
        restored.over = saved.getBoolean("over");
        saved.restore("patience", restored.patience);
        saved.restore("redial", restored.redial);
        if (saved.has("carrier")) {
            Carrier.restore(stack, saved.getPart("carrier"))
                    .ifPresentOrElse(
                            restored::attach,
                            () -> stack.scope.execute(
                                    () -> restored.wasCleared(CloseReason.failed("the circuit is gone"))));
        }
        return restored;
    }

    State save() {
        State state = State.part()
                .put("address", address.toString())
                .put("caller", caller)
                .put("transport", transport.save())
                .put("upper", upper.save())
                .put("recovering", recovering)
                .put("over", over)
                .put("patience", patience)
                .put("redial", redial)
                .put("user", user.save());
        return carrier == null ? state : state.put("carrier", carrier.save());
    }

    @Override
    public Address address() {
        return address;
    }

    @Override
    public Optional<Callsign> station() {
        return address.callsign().or(() -> Callsign.tryParse(caller));
    }

    @Override
    public boolean isInitiator() {
        return transport.isInitiator();
    }

    @Override
    public boolean isOpen() {
        return !over && upper.isOpen();
    }

    @Override
    public boolean isRecovering() {
        return recovering;
    }

    @Override
    public Optional<State> inherited() {
        return inherited;
    }

    @Override
    public int pending() {
        return upper.operations.pending();
    }

    @Override
    public void invoke(int operation, Ber argument, Outcome done, Consumer<OperationException> failed) {
        if (!isOpen()) {
            throw new IllegalStateException("the association is not open");
        }

        upper.operations.invoke(operation, argument, done, failed);
    }

    @Override
    public Tokens tokens() {
        return upper.dialogue;
    }

    @Override
    public Activities activities() {
        return upper.dialogue;
    }

    @Override
    public void release() {
        if (isOpen() && !recovering) {
            upper.release();
            patience.start(RESPONDER_WAIT);
        } else {
            abort("released");
        }
    }

    @Override
    public void abort(String reason) {
        upper.abort();
        drop(reason);
    }

    void serve(Function<Association, AssociationUser> users) {
        if (!over) {
            user = users.apply(this);
        }
    }

    void dial() {
        Carrier fresh = new Carrier(
                stack,
                stack.scope
                        .switchboard()
                        .dial(address.scheme().equals(Carrier.ROSE) ? Reset.askAt(address) : address, message -> {}));
        fresh.connection.handleWith(fresh);
        attach(fresh);
    }

    void attach(Carrier fresh) {
        if (carrier != null) {
            carrier.close();
        }
        carrier = fresh;
        fresh.association = this;
    }

    void receive(Bytes tpdu) {
        transport.receive(tpdu);
        if (transport.isFlowing() && !over) {
            recovering = false;
            backoff.reset();
            patience.start(upper.awaitsPeer() ? ANSWER_LIMIT : IDLE_LIMIT);
        }
    }

    void wasReset() {
        stack.scope.counter("resets").increment();
        awaitRecovery();
        transport.resynchronise();
    }

    void wasCleared(CloseReason reason) {
        carrier = null;
        if (over || !transport.isRecoverable()) {
            drop(reason.detail());
            return;
        }
        awaitRecovery();
        transport.suspend();
        if (isInitiator()) {
            redial.start(backoff.next());
        }
    }

    void drop(String reason) {
        transport.abandon(reason);
    }

    private void reassign() {
        stack.scope.counter("reassignments").increment();
        dial();
        transport.resynchronise();
    }

    private void awaitRecovery() {
        if (!recovering) {
            recovering = true;
            patience.start(isInitiator() ? TransportConnection.REASSIGNMENT_TIME : RESPONDER_WAIT);
        }
    }

    private void tellUser(String reason) {
        AssociationUser told = user;
        over = true;
        user = NOBODY;
        told.closed(reason);
    }

    private final class Wiring implements TransportConnection.Effects, UpperLayers.Owner {
        @Override
        public void transmit(Bytes tpdu) {
            if (carrier != null) {
                carrier.send(tpdu);
            }
        }

        @Override
        public void connected() {
            if (isInitiator()) {
                upper.associate();
            }
        }

        @Override
        public void deliver(Bytes message) {
            upper.receive(message);
        }

        @Override
        public void resent(int bytes) {
            stack.scope.counter("bytes resent").add(bytes);
        }

        @Override
        public void ended(String reason) {
            patience.cancel();
            redial.cancel();
            if (carrier != null) {
                carrier.close();
                carrier = null;
            }
            stack.forget(LiveAssociation.this);
            tellUser(reason);
        }

        @Override
        public void send(Bytes message) {
            // The wait for an answer runs from the first question, however many follow it.
            long due = stack.scope.now() + ANSWER_LIMIT.toNanos();
            if (upper.awaitsPeer() && patience.deadline().orElse(due) > due) {
                patience.startAt(due);
            }
            transport.send(message);
        }

        @Override
        public AssociationUser user() {
            return user;
        }

        @Override
        public void finished(String reason, boolean hangUp) {
            patience.start(RESPONDER_WAIT);
            tellUser(reason);
            if (hangUp) {
                transport.disconnect();
            }
        }

        @Override
        public void badInput(String cause) {
            stack.scope.badInput(address + ": " + cause);
        }
    }
}
