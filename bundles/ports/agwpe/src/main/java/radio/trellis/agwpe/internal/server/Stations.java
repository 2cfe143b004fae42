package radio.trellis.agwpe.internal.server;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import radio.trellis.agwpe.internal.wire.AgwFrame;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.common.MalformedException;
import radio.trellis.api.frame.Frame;
import radio.trellis.api.frame.Hop;
import radio.trellis.api.port.Port;
import radio.trellis.api.service.Scope;
import radio.trellis.api.text.AirText;

/** Reads the ports, callsigns and paths in a client's request. */
final class Stations {
    static final String AX25 = "ax25";

    private Stations() {}

    static Optional<Port> findPort(Scope scope, int index) {
        return scope.ports().all().stream()
                .filter(port -> indexOf(port) == index)
                .findFirst();
    }

    static Port port(Scope scope, int index) throws MalformedException {
        return findPort(scope, index)
                .orElseThrow(() -> new MalformedException("there is no radio port " + index + ", counting from 0"));
    }

    static int indexOf(Port port) {
        return port.number() - 1;
    }

    static Callsign call(String spelling) throws MalformedException {
        return Callsign.tryParse(spelling)
                .orElseThrow(() -> new MalformedException("'" + AirText.display(spelling) + "' is not a callsign"));
    }

    /** The digipeaters that the data of a {@code V} or {@code v} starts with. */
    static List<Callsign> path(Bytes data) throws MalformedException {
        int count = data.isEmpty() ? 0 : data.at(0);
        if (count > Frame.MAX_HOPS) {
            throw new MalformedException("more than " + Frame.MAX_HOPS + " digipeaters");
        }
        if (data.length() < pathLength(count)) {
            throw new MalformedException("cut short in the digipeaters");
        }
        List<Callsign> path = new ArrayList<>();
        for (int i = 0; i < count; i++) {
            path.add(call(AgwFrame.text(data, pathLength(i), AgwFrame.CALL_LENGTH)));
        }
        return path;
    }

    /** The AX.25 frame that an {@code M}, {@code V} or {@code K} asks for. */
    static Bytes frameToSend(AgwFrame request) throws MalformedException {
        Bytes data = request.data();
        if (request.kind() == 'K') {
            if (data.length() < 2) {
                throw new MalformedException("it holds no frame");
            }
            return data.slice(1);
        }
        List<Callsign> path = request.kind() == 'V' ? path(data) : List.of();
        Bytes information = request.kind() == 'V' ? data.slice(pathLength(path.size())) : data;
        return Frame.ui(call(request.to()), call(request.from()), Hop.unused(path), request.pidOrText(), information)
                .encode();
    }

    private static int pathLength(int count) {
        return 1 + count * AgwFrame.CALL_LENGTH;
    }
}
