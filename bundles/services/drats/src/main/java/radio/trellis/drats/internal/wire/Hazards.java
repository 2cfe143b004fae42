package radio.trellis.drats.internal.wire;

import radio.trellis.api.common.MalformedException;

/** Quirk: some frames with a good checksum make D-RATS throw, after which it reads nothing more. */
public final class Hazards {
    private Hazards() {}

    /** Refuses such a frame, so that it is neither acted on nor passed on. */
    public static void check(Ddt2Frame frame) throws MalformedException {
        if (frame.session() == Ddt2Frame.CONTROL
                && frame.type() == Types.OPENED
                && frame.body().length() != 2) {
            throw new MalformedException("a D-RATS session is acknowledged without its two numbers");
        }
        if (frame.session() == Ddt2Frame.CHAT
                && frame.type() == Types.STATUS
                && frame.body().isEmpty()) {
            throw new MalformedException("a D-RATS status is empty");
        }
        if (frame.session() == Ddt2Frame.RPC && frame.type() == Types.REQUEST) {
            Job.decode(frame.text());
        }
        if (frame.session() == Ddt2Frame.RPC && frame.type() == Types.REPLY) {
            Job.decodePairs(frame.text());
        }
    }
}
