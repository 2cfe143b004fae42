package radio.trellis.api.frame;

import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.MalformedException;

/**
 * A frame's control field. Nothing in a frame says which modulus it uses, so the caller does: {@code extended} is
 * modulo 128.
 *
 * @param sent N(S) of an I frame, otherwise 0
 * @param received N(R) of an I or supervisory frame, otherwise 0
 */
public record Control(FrameType type, boolean pollFinal, int sent, int received) {
    public static Control unnumbered(FrameType type, boolean pollFinal) {
        return new Control(type, pollFinal, 0, 0);
    }

    public static Control supervisory(FrameType type, boolean pollFinal, int received) {
        return new Control(type, pollFinal, 0, received);
    }

    public static Control information(boolean poll, int sent, int received) {
        return new Control(FrameType.I, poll, sent, received);
    }

    /** Reads the control field that a frame's body starts with. */
    public static Control decode(Bytes body, boolean extended) throws MalformedException {
        int first = body.at(0);
        FrameType type = FrameType.of(first);
        if (type.isUnnumbered()) {
            return unnumbered(type, (first & 0x10) != 0);
        }
        if (!extended) {
            return new Control(type, (first & 0x10) != 0, type == FrameType.I ? (first >> 1) & 7 : 0, first >> 5);
        }
        if (body.length() < 2) {
            throw new MalformedException("cut short in a modulo 128 control field");
        }
        int second = body.at(1);
        return new Control(type, (second & 1) != 0, type == FrameType.I ? first >> 1 : 0, second >> 1);
    }

    public Bytes encode(boolean extended) {
        int poll = pollFinal ? 1 : 0;
        return length(extended) == 2
                ? Bytes.of(type.code() | (sent << 1), (received << 1) | poll)
                : Bytes.of(type.code() | (sent << 1) | (poll << 4) | (received << 5));
    }

    public int length(boolean extended) {
        return extended && !type.isUnnumbered() ? 2 : 1;
    }
}
