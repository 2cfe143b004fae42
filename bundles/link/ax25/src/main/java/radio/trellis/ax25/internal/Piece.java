package radio.trellis.ax25.internal;

import radio.trellis.api.common.Bytes;
import radio.trellis.api.service.State;

/**
 * The content of one I frame.
 *
 * @param owner the id of the circuit that sent it
 */
record Piece(int pid, Bytes bytes, long owner) {
    static Piece restore(State saved) {
        return new Piece(saved.getInt("pid"), saved.getBytes("bytes"), saved.getLong("owner"));
    }

    State save() {
        return State.part().put("pid", pid).put("bytes", bytes).put("owner", owner);
    }
}
