package radio.trellis.agwpe.internal.server;

import java.util.Optional;
import radio.trellis.agwpe.internal.wire.AgwFrame;
import radio.trellis.api.common.Callsign;

/** What tells one of a client's links from another. */
record LinkKey(int port, Callsign own, Callsign far) {
    /** Of a request, in which the client comes first. */
    static Optional<LinkKey> of(AgwFrame request) {
        return Callsign.tryParse(request.from())
                .flatMap(own -> Callsign.tryParse(request.to()).map(far -> new LinkKey(request.port(), own, far)));
    }

    LinkKey reversed() {
        return new LinkKey(port, far, own);
    }
}
