package radio.trellis.netrom.internal.wire;

import java.util.List;

/** What a layer 4 packet is. The order is that of the wire. */
public enum Opcode {
    EXTENSION,
    CONNECT_REQUEST,
    CONNECT_ACK,
    DISCONNECT_REQUEST,
    DISCONNECT_ACK,
    INFORMATION,
    INFORMATION_ACK,
    /** LinBPQ's answer to a packet for a circuit that it does not have. */
    RESET,
    /** XRouter's request for a numbered service. */
    CONNECT_TO_SERVICE,
    UNKNOWN;

    private static final List<Opcode> BY_CODE = List.of(values());

    static Opcode of(int code) {
        return BY_CODE.get(Math.min(code, BY_CODE.size() - 1));
    }

    int code() {
        return BY_CODE.indexOf(this);
    }
}
