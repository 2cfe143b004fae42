package radio.trellis.ax25.internal;

import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Collectors;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.common.Pid;
import radio.trellis.api.connection.Address;
import radio.trellis.api.frame.AddressField;
import radio.trellis.api.frame.Frame;
import radio.trellis.api.frame.Hop;
import radio.trellis.api.port.Port;
import radio.trellis.api.service.State;

/** The addresses of one link, as its outgoing frames carry them. */
record Route(String port, Callsign local, Callsign remote, List<Hop> path) {
    static final String SCHEME = "ax25";
    static final String VIA = "via";
    static final String PID = "pid";
    static final String FRAMES = "frames";

    /** What tells links apart. The path does not: two stations have one link on a port. */
    record Key(String port, Callsign local, Callsign remote) {}

    /** The way back to the sender of a frame. */
    static Route answering(Port port, Frame frame) {
        return new Route(port.name(), frame.destination(), frame.source(), Hop.unused(frame.returnPath()));
    }

    static Route restore(State saved) {
        return new Route(
                saved.getString("port"),
                saved.getCallsign("local"),
                saved.getCallsign("remote"),
                parsePath(saved.getString("via")));
    }

    /** Reads {@code A,B}. A star marks that digipeater, and those before it, as having repeated the frame. */
    static List<Hop> parsePath(String via) {
        String[] names = via.isBlank() ? new String[0] : via.split(",", -1);
        if (names.length > Frame.MAX_HOPS) {
            throw new IllegalArgumentException("a path has at most " + Frame.MAX_HOPS + " digipeaters");
        }
        List<Hop> path = new ArrayList<>();
        boolean repeated = false;
        for (int i = names.length - 1; i >= 0; i--) {
            String name = names[i].strip();
            boolean starred = name.endsWith("*");
            repeated |= starred;
            path.add(0, new Hop(Callsign.parse(starred ? name.substring(0, name.length() - 1) : name), repeated));
        }
        return List.copyOf(path);
    }

    Key key() {
        return new Key(port, local, remote);
    }

    /** How many digipeaters really repeat each frame. */
    int relays() {
        int relays = 0;
        for (Hop hop : path) {
            relays += hop.repeated() ? 0 : 1;
        }
        return relays;
    }

    /** Whether the local callsign is that of a station further on, which hears its own frames and answers for itself. */
    boolean standsIn() {
        return !path.isEmpty() && path.get(0).repeated();
    }

    /** Whether a frame has come as far as it will: the only hops left are those that this node stands in for. */
    boolean endsHere(Frame frame) {
        int next = frame.nextHop();
        return next >= 0
                && frame.path().size() - next == path.size() - relays()
                && frame.returnPath().equals(path.stream().map(Hop::call).toList());
    }

    int headerLength() {
        return (2 + path.size()) * AddressField.LENGTH;
    }

    /**
     * Quirk: LinBPQ 6.0.25 overwrites with zero the byte that follows 256 bytes of path and information in a frame that
     * it receives. It has only modulo 8, so such links keep their text short of that.
     */
    int leavingRoomForPath(int paclen) {
        return path.isEmpty()
                ? paclen
                : Math.min(paclen, Terms.STANDARD_INFORMATION - path.size() * AddressField.LENGTH);
    }

    Bytes command(Bytes body) {
        return Frame.command(remote, local, path, body).encode();
    }

    Bytes response(Bytes body) {
        return Frame.response(remote, local, path, body).encode();
    }

    Address localAddress(int pid) {
        return withPid(Address.of(SCHEME, port + "/" + local), pid);
    }

    Address peerAddress(int pid) {
        Address direct = Address.of(SCHEME, port + "/" + remote);
        return withPid(path.isEmpty() ? direct : direct.with(VIA, via()), pid);
    }

    String via() {
        return path.stream()
                .map(hop -> hop.call() + (hop.repeated() ? "*" : ""))
                .collect(Collectors.joining(","));
    }

    State save() {
        return State.part()
                .put("port", port)
                .put("local", local)
                .put("remote", remote)
                .put("via", via());
    }

    private static Address withPid(Address address, int pid) {
        return pid == Pid.TEXT
                ? address
                : address.with(PID, HexFormat.of().withUpperCase().toHexDigits((byte) pid));
    }
}
