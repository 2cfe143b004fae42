package radio.trellis.core.internal.connection;

import org.jspecify.annotations.Nullable;
import radio.trellis.api.connection.Address;
import radio.trellis.api.connection.CloseReason;
import radio.trellis.core.internal.service.Slot;

/** What the two ends of a connection share. Guarded by the node's lock. */
final class Pipe {
    final Exchange exchange;
    final End application;

    /** A network's circuit, or a second application when both are on this node. */
    final End far;

    final boolean incoming;
    final long since;
    Address local;
    Address peer;
    boolean established;

    /** Set when the node itself broke the connection; both ends are then told this. */
    @Nullable
    CloseReason failure;

    Pipe(Exchange exchange, Slot applicationSlot, Slot farSlot, Kind kind, Address local, Address peer) {
        this.exchange = exchange;
        this.local = local;
        this.peer = peer;
        this.incoming = kind == Kind.INCOMING;
        this.since = exchange.now();
        this.application = new End(this, applicationSlot, false);
        this.far = new End(this, farSlot, kind != Kind.WITHIN_NODE);
    }

    enum Kind {
        INCOMING,
        OUTGOING,
        WITHIN_NODE
    }

    End otherThan(End end) {
        return end.equals(application) ? far : application;
    }

    void establish() {
        if (!established) {
            established = true;
            application.opened();
            far.opened();
        }
    }

    void fail(CloseReason reason) {
        if (failure == null) {
            failure = reason;
            application.cutShort();
            far.cutShort();
        }
    }
}
