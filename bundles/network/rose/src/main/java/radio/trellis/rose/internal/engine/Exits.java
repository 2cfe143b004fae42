package radio.trellis.rose.internal.engine;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.connection.Address;
import radio.trellis.api.connection.Reset;
import radio.trellis.api.connection.Switchboard;
import radio.trellis.api.frame.Hop;
import radio.trellis.api.port.Heard;
import radio.trellis.api.port.Port;
import radio.trellis.rose.internal.RoseSettings;
import radio.trellis.rose.internal.wire.Cause;
import radio.trellis.rose.internal.wire.Diagnostic;
import radio.trellis.rose.internal.wire.Mode;
import radio.trellis.rose.internal.wire.Party;
import radio.trellis.rose.internal.wire.UserPath;

/** Finds the station that a call to this switch's address is for: an application, or else a user on the air. */
final class Exits {
    /** Stands for the node's prompt at any switch, as it does at FPAC's. */
    static final Callsign NODE = Callsign.parse("NODE");

    private final Calls calls;

    Exits(Calls calls) {
        this.calls = calls;
    }

    void deliver(Call call) {
        Party called = call.request.called();
        if (!called.digipeaters().isEmpty() || !offer(call)) {
            transmit(call);
        }
    }

    /** The user port on which the first station on the way was heard last. */
    Optional<Port> whereHeard(Party called) {
        Callsign nearest = called.digipeaters().stream().findFirst().orElse(called.call());
        return userPorts().stream()
                .filter(port -> port.heard(nearest).isPresent())
                .max(Comparator.comparingLong(
                        port -> port.heard(nearest).map(Heard::lastAt).orElse(0L)));
    }

    List<Port> userPorts() {
        return calls.settings().userPorts().stream()
                .flatMap(name -> calls.scope().ports().find(name).stream())
                .toList();
    }

    private boolean offer(Call call) {
        RoseSettings settings = calls.settings();
        Callsign named = call.request.called().call();
        Address local = ApplicationLeg.address(call.request.called());
        Address prompt = ApplicationLeg.address(new Party(settings.address(), settings.node()));
        boolean namesSwitch = named.equals(NODE) || settings.modeAt(named).isPresent();
        Switchboard switchboard = calls.scope().switchboard();
        Optional<Address> listener = Stream.concat(
                        Stream.of(Reset.askAt(local), local), namesSwitch ? Stream.of(prompt) : Stream.empty())
                .filter(switchboard::isListening)
                .findFirst();
        listener.ifPresent(address -> switchboard
                .offer(address, ApplicationLeg.address(call.request.calling()))
                .ifPresentOrElse(
                        circuit -> {
                            ApplicationLeg leg = new ApplicationLeg(calls, call, circuit, Reset.isAskedAt(address));
                            leg.attach(circuit);
                            call.leave(leg);
                            call.answered();
                        },
                        () -> call.clear(null, Cause.of(Cause.BUSY))));
        return listener.isPresent();
    }

    private void transmit(Call call) {
        RoseSettings settings = calls.settings();
        Party called = call.request.called();
        Party calling = call.request.calling();
        Mode mode = settings.modeBetween(call.request.mode(), calling.call(), called.call());
        Optional<Port> port = whereHeard(called).or(() -> userPorts().stream().findFirst());
        Optional<List<Hop>> path = UserPath.out(calling, settings.exitCall(mode), called);
        if (port.isEmpty() || called.call().equals(NODE)) {
            call.clear(null, Cause.of(Cause.ABSENT));
        } else if (path.isEmpty()) {
            call.clear(null, Cause.of(Cause.INVALID_FACILITY, Diagnostic.BAD_FACILITY_VALUE));
        } else if (calling.call().isPlaceholder()) {
            call.clear(null, Cause.of(Cause.BARRED));
        } else {
            UserLeg.connect(calls, call, port.get().name(), mode, path.get());
        }
    }
}
