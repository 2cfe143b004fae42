package radio.trellis.netrom.internal.routing;

import radio.trellis.api.common.Callsign;

/** A neighbour is a station on a port: the same node on two ports is two neighbours. */
public record NeighbourId(String port, Callsign call) {
    @Override
    public String toString() {
        return port + "/" + call;
    }
}
