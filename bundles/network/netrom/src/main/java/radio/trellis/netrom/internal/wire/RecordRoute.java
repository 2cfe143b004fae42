package radio.trellis.netrom.internal.wire;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.common.MalformedException;
import radio.trellis.api.frame.AddressField;

/** The record-route extension: each node adds itself, and the target marks its entry and sends the packet back. */
public record RecordRoute(int id, List<Stop> stops) {
    private static final int CIRCUIT = 0x0001;
    private static final int STOP_LENGTH = AddressField.LENGTH + 1;
    private static final int TARGET = 0x80;

    /** A node on the way, with a count that falls by one at each. */
    public record Stop(Callsign call, int count, boolean target) {}

    public static boolean matches(Datagram datagram) {
        return datagram.opcode() == Opcode.EXTENSION && datagram.circuit() == CIRCUIT;
    }

    public static RecordRoute decode(Datagram datagram) throws MalformedException {
        Bytes body = datagram.body();
        if (body.length() < STOP_LENGTH) {
            throw new MalformedException("a record route with no origin");
        }
        List<Stop> stops = new ArrayList<>();
        for (int at = 0; at + STOP_LENGTH <= body.length(); at += STOP_LENGTH) {
            int count = body.at(at + AddressField.LENGTH);
            stops.add(new Stop(AddressField.read(body, at), count & ~TARGET, count >= TARGET));
        }
        return new RecordRoute(datagram.sequence(), stops);
    }

    public boolean hasTurned() {
        return stops.stream().anyMatch(Stop::target);
    }

    /** With one more node, if there is room. The target always gets in, or the packet would never turn. */
    public RecordRoute through(Callsign node, boolean target) {
        int room = Datagram.MAX_BODY / STOP_LENGTH;
        if (stops.size() >= room && !target) {
            return this;
        }
        List<Stop> longer = new ArrayList<>(stops.subList(0, Math.min(stops.size(), room - 1)));
        longer.add(new Stop(node, Math.max(0, stops.get(stops.size() - 1).count() - 1), target));
        return new RecordRoute(id, longer);
    }

    public Datagram toDatagram(Callsign origin, Callsign destination, int ttl) {
        ByteBuffer out = ByteBuffer.allocate(stops.size() * STOP_LENGTH);
        for (Stop stop : stops) {
            Names.writeCall(out, stop.call());
            out.put((byte) (stop.count() | (stop.target() ? TARGET : 0)));
        }
        return new Datagram(origin, destination, ttl, CIRCUIT, id, 0, Opcode.EXTENSION, Bytes.drain(out.flip()));
    }

    @Override
    public String toString() {
        return stops.stream()
                .map(stop -> stop.call() + (stop.target() ? "*" : ""))
                .collect(Collectors.joining(" "));
    }
}
