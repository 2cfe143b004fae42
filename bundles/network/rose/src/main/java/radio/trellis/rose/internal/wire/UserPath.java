package radio.trellis.rose.internal.wire;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.frame.Frame;
import radio.trellis.api.frame.Hop;

/**
 * A user's digipeater path, read as {@code access..., SWITCH, [DNIC,] ADDRESS, egress...}.
 *
 * @param entry the callsign by which the switch was named
 * @param address empty if the path holds none
 */
public record UserPath(List<Callsign> access, Callsign entry, Optional<RoseAddress> address, List<Callsign> egress) {
    private static final Pattern DNIC = Pattern.compile("[0-9]{4}");
    private static final Pattern LOCAL = Pattern.compile("[0-9]{6}");

    /** Reads the path of a frame whose next hop is the switch. The DNIC may also follow the address. */
    public static UserPath of(Frame frame, RoseAddress home) {
        List<Callsign> calls = frame.path().stream().map(Hop::call).toList();
        int entry = frame.nextHop();
        int next = entry + 1;
        String dnic = home.dnic();
        boolean dnicFirst = is(DNIC, calls, next) && is(LOCAL, calls, next + 1);
        if (dnicFirst) {
            dnic = calls.get(next++).base();
        }
        Optional<RoseAddress> address = Optional.empty();
        if (is(LOCAL, calls, next)) {
            String local = calls.get(next++).base();
            if (!dnicFirst && is(DNIC, calls, next)) {
                dnic = calls.get(next++).base();
            }
            address = Optional.of(new RoseAddress(dnic + local));
        }
        return new UserPath(calls.subList(0, entry), calls.get(entry), address, calls.subList(next, calls.size()));
    }

    /** The path of an answer to a frame, as it leaves the switch, having seemingly come through every hop beyond. */
    public static List<Hop> back(Frame frame) {
        List<Hop> path = new ArrayList<>();
        for (int i = frame.path().size() - 1; i >= 0; i--) {
            path.add(new Hop(frame.path().get(i).call(), i >= frame.nextHop()));
        }
        return path;
    }

    /** The path from the exit switch, which reversed leads back to the caller. Empty if AX.25 has no room for it. */
    public static Optional<List<Hop>> out(Party calling, Callsign exit, Party called) {
        List<Callsign> passed = new ArrayList<>(calling.digipeaters());
        if (!calling.address().dnic().equals(called.address().dnic())) {
            passed.add(new Callsign(calling.address().dnic(), 0));
        }
        passed.add(new Callsign(calling.address().local(), 0));
        passed.add(exit);
        List<Hop> path = new ArrayList<>();
        passed.forEach(call -> path.add(new Hop(call, true)));
        path.addAll(Hop.unused(called.digipeaters()));
        return path.size() > Frame.MAX_HOPS ? Optional.empty() : Optional.of(path);
    }

    private static boolean is(Pattern digits, List<Callsign> calls, int index) {
        return index < calls.size()
                && digits.matcher(calls.get(index).toString()).matches();
    }
}
