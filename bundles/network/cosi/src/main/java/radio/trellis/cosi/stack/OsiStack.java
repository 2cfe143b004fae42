package radio.trellis.cosi.stack;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.common.MalformedException;
import radio.trellis.api.connection.Address;
import radio.trellis.api.connection.CloseReason;
import radio.trellis.api.connection.Reset;
import radio.trellis.api.service.Scope;
import radio.trellis.api.service.State;
import radio.trellis.cosi.internal.transport.Tpdu;
import radio.trellis.cosi.internal.transport.TransportConnection;

/**
 * The whole stack for one application, inside the service that owns the {@link Scope}. It speaks class 0 over TCP, and
 * class 1 over every other network. Use it on that service's thread. It keeps the counters {@code associations},
 * {@code resets}, {@code reassignments} and {@code bytes resent}.
 */
public final class OsiStack {
    private static final int MAX_ASSOCIATIONS = 64;

    final Scope scope;
    final Profile profile;

    private final Function<Association, AssociationUser> users;
    private final Map<Integer, LiveAssociation> associations = new LinkedHashMap<>();

    /** {@code users} makes the application's side of each association: dialled, answered or restored. */
    public OsiStack(Scope scope, Profile profile, Function<Association, AssociationUser> users) {
        this.scope = scope;
        this.profile = profile;
        this.users = users;
    }

    /** Put this in the service's state, and its associations outlive an upgrade. */
    public State save() {
        return State.part().put("associations", associations.values(), LiveAssociation::save);
    }

    /** Takes over a predecessor's associations. Call it before listening. */
    public void restore(State saved) {
        saved.getList("associations").forEach(each -> add(LiveAssociation.restore(this, each)));
    }

    /** Answers at a callsign on every network. */
    public void listen(Callsign call) {
        listen(Address.call(call), peer -> true);
        listen(Reset.askAt(Address.of(Carrier.ROSE, call.toString())), peer -> true);
    }

    /** Answers those callers at an address whom {@code admits} lets in. */
    public void listen(Address address, Predicate<Address> admits) {
        scope.switchboard().listen(address, connection -> {
            if (admits.test(connection.peer())) {
                return new Carrier(this, connection);
            }
            connection.close(CloseReason.refused("not on the allow list"));
            return message -> {};
        });
    }

    /**
     * Calls a station, from the callsign in the address's {@code from} option, or else from {@code own}. A failure, also
     * that of having 64 associations already, is told later to {@link AssociationUser#closed}.
     */
    public Association dial(Address address, Callsign own) {
        String from = address.option(Address.FROM).orElse(own.toString());
        boolean overTcp = address.scheme().equals(Address.TCP);
        Address dialled = overTcp ? address : address.with(Address.FROM, from);
        LiveAssociation association = create(dialled, "", true);
        if (associations.size() > MAX_ASSOCIATIONS) {
            scope.execute(() -> association.drop("this station has " + MAX_ASSOCIATIONS + " associations already"));
            return association;
        }
        association.dial();
        association.transport.connect(
                overTcp ? Map.of(Tpdu.CALLING, Bytes.latin1(Callsign.parse(from).toString())) : Map.of());
        return association;
    }

    /** Those that are opening, open or closing, the oldest first. */
    public List<Association> associations() {
        return List.copyOf(associations.values());
    }

    /** Finds the connection that the first TPDU on a circuit belongs to, or makes it, or says no. */
    void assign(Carrier carrier, Tpdu first) throws MalformedException {
        Address peer = carrier.connection.peer();
        boolean request = first.code() == Tpdu.CR;
        Optional<LiveAssociation> known = associations.values().stream()
                .filter(each -> !each.isInitiator()
                        && each.transport.isRecoverable()
                        && each.address().equals(peer))
                .filter(each -> request
                        ? each.transport.peerReference() == first.source()
                        : each.transport.reference() == first.destination())
                .findFirst();
        if (known.isPresent()) {
            known.get().attach(carrier);
            known.get().transport.resynchronise();
        } else if (request && associations.size() < MAX_ASSOCIATIONS) {
            create(
                            peer,
                            first.parameters()
                                    .getOrDefault(Tpdu.CALLING, Bytes.EMPTY)
                                    .toLatin1(),
                            false)
                    .attach(carrier);
        } else if (first.code() == Tpdu.DT) {
            throw new MalformedException("a DT came before the connection was made");
        } else {
            int theirs = first.source();
            int ours = first.destination();
            int code = first.code() == Tpdu.DR ? Tpdu.DC : Tpdu.DR;
            carrier.send(Tpdu.of(code, theirs, ours, request ? Tpdu.CONGESTION : Tpdu.MISMATCHED_REFERENCES)
                    .encode());
            carrier.close();
        }
    }

    void forget(LiveAssociation association) {
        associations.remove(association.transport.reference());
        scope.counter("associations").set(associations.size());
    }

    private LiveAssociation create(Address address, String caller, boolean initiator) {
        // At random, so that a restarted node does not mistake a new connection for one that it has lost.
        int reference = scope.random()
                .ints(1, 0x10000)
                .filter(each -> !associations.containsKey(each))
                .findFirst()
                .orElseThrow();
        boolean recovers = !address.scheme().equals(Address.TCP);
        return add(new LiveAssociation(
                this,
                address,
                caller,
                effects -> new TransportConnection(effects, initiator, reference, recovers),
                Optional.empty()));
    }

    private LiveAssociation add(LiveAssociation association) {
        associations.put(association.transport.reference(), association);
        scope.counter("associations").set(associations.size());
        association.serve(users);
        return association;
    }
}
