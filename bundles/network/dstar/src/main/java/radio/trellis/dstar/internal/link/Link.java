package radio.trellis.dstar.internal.link;

import java.net.InetSocketAddress;
import radio.trellis.api.service.State;
import radio.trellis.dstar.internal.wire.Addresses;

/** A gateway or dongle that has linked in. */
final class Link {
    final InetSocketAddress address;
    final String call;
    final char ownModule;
    /** The last byte of DExtra's request, which names a variant. */
    final int revision;
    /** None for a DPlus user who has not talked yet, and so hears every module. */
    char module;

    long heardAt;

    Link(InetSocketAddress address, String call, char ownModule, int revision) {
        this.address = address;
        this.call = call;
        this.ownModule = ownModule;
        this.revision = revision;
    }

    State save() {
        return State.part()
                .put("address", Addresses.format(address))
                .put("call", call)
                .put("ownModule", (long) ownModule)
                .put("revision", revision)
                .put("module", (long) module)
                .put("heardAt", heardAt);
    }

    static Link restore(State state) {
        Link link = new Link(
                Addresses.parse(state.getString("address")),
                state.getString("call"),
                (char) state.getInt("ownModule"),
                state.getInt("revision"));
        link.module = (char) state.getInt("module");
        link.heardAt = state.getLong("heardAt");
        return link;
    }
}
