package radio.trellis.rose.internal.engine;

import java.util.List;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.connection.Address;
import radio.trellis.api.connection.Circuit;
import radio.trellis.api.connection.Network;
import radio.trellis.api.connection.Reset;
import radio.trellis.api.frame.Frame;
import radio.trellis.rose.internal.wire.Mode;
import radio.trellis.rose.internal.wire.Party;
import radio.trellis.rose.internal.wire.RoseAddress;

/** Places the calls that applications dial: {@code rose:3100609010/N0BBS?via=N0DIG&resets=yes}. */
final class Dialler implements Network {
    /** With the caller's address and the exit switch, this many fill an AX.25 path. */
    private static final int MAX_DIGIPEATERS = Frame.MAX_HOPS - 2;

    private final Calls calls;

    Dialler(Calls calls) {
        this.calls = calls;
    }

    @Override
    public void dial(Circuit circuit) {
        Address to = circuit.peer();
        Party called = called(to);
        Callsign from = circuit.local()
                .callsign()
                .orElseThrow(() -> new IllegalArgumentException("there is no callsign to call from"));
        Call call = calls.originate(called, new Party(calls.settings().address(), from), Mode.RELIABLE);
        ApplicationLeg leg = new ApplicationLeg(calls, call, circuit, Reset.isAskedAt(to));
        leg.attach(circuit);
        call.enter(leg);
        calls.begin(call);
    }

    private Party called(Address to) {
        for (String option : to.options().keySet()) {
            if (!option.equals(Paths.VIA) && !option.equals(Reset.OPTION)) {
                throw new IllegalArgumentException(
                        "rose has no option '" + option + "'; there are via, resets and from");
            }
        }
        List<Callsign> via = Paths.of(to);
        if (via.size() > MAX_DIGIPEATERS) {
            throw new IllegalArgumentException("a ROSE call has at most " + MAX_DIGIPEATERS + " digipeaters");
        }
        RoseAddress address = calls.settings().address().resolve(to.place().orElse(to.target()));
        Callsign station = to.place()
                .map(place -> Callsign.parse(to.target().substring(place.length() + 1)))
                .orElse(Exits.NODE);
        return new Party(address, station, via);
    }
}
