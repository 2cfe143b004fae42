package radio.trellis.netrom.internal.routing;

import java.util.List;
import radio.trellis.api.common.Callsign;

/** A node within reach of one AX.25 link. */
public final class Neighbour {
    private final NeighbourId id;
    private final int quality;
    private final boolean locked;
    private List<Callsign> via;
    private boolean suspect;

    /** How many destinations have a route through it. */
    int destinations;

    Neighbour(NeighbourId id, int quality, boolean locked, List<Callsign> via) {
        this.id = id;
        this.quality = quality;
        this.locked = locked;
        this.via = via;
    }

    public NeighbourId id() {
        return id;
    }

    public int quality() {
        return quality;
    }

    public boolean isLocked() {
        return locked;
    }

    public List<Callsign> via() {
        return via;
    }

    public int destinationCount() {
        return destinations;
    }

    /** Whether its link failed and has not come up since. Its routes are then a last resort, and are not advertised. */
    public boolean isSuspect() {
        return suspect;
    }

    public void setSuspect(boolean nowSuspect) {
        suspect = nowSuspect;
    }

    void reachedVia(List<Callsign> digipeaters) {
        if (!locked) {
            via = digipeaters;
        }
    }
}
