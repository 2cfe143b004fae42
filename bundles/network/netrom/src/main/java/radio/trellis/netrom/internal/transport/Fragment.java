package radio.trellis.netrom.internal.transport;

import radio.trellis.api.common.Bytes;
import radio.trellis.api.service.State;

/** The content of one information packet. */
record Fragment(int flags, Bytes bytes) {
    static Fragment restore(State state) {
        return new Fragment(state.getInt("flags"), state.getBytes("bytes"));
    }

    boolean has(int flag) {
        return (flags & flag) != 0;
    }

    State save() {
        return State.part().put("flags", flags).put("bytes", bytes);
    }
}
