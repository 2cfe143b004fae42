package radio.trellis.ax25.internal;

import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.MalformedException;
import radio.trellis.api.frame.Control;
import radio.trellis.api.frame.Frame;
import radio.trellis.api.frame.FrameType;

/**
 * A frame for this node, taken apart.
 *
 * @param rest what follows the control field, starting with the PID if there is one
 */
record Received(Control control, boolean command, Bytes rest) {
    static Received of(Frame frame, boolean extended) throws MalformedException {
        Control control = Control.decode(frame.body(), extended);
        // Before version 2.0 frames were not marked, and only the type says which way they go.
        boolean command = frame.isCommand()
                || (!frame.isResponse()
                        && switch (control.type()) {
                            case I, SABM, SABME, DISC -> true;
                            default -> false;
                        });
        if (control.type() == FrameType.I && frame.body().length() == control.length(extended)) {
            throw new MalformedException("an I frame has no PID");
        }
        return new Received(control, command, frame.body().slice(control.length(extended)));
    }

    FrameType type() {
        return control.type();
    }

    boolean isCall() {
        return type() == FrameType.SABM || type() == FrameType.SABME;
    }

    boolean isPoll() {
        return command && control.pollFinal();
    }

    boolean isFinal() {
        return !command && control.pollFinal();
    }

    /** Whether this is an FRMR that names a frame of this type. */
    boolean rejects(FrameType rejected) {
        return type() == FrameType.FRMR && !rest.isEmpty() && FrameType.of(rest.at(0)) == rejected;
    }

    /** The body of an unnumbered answer. */
    Bytes answer(FrameType type, Bytes information) {
        return Control.unnumbered(type, control.pollFinal()).encode(false).concat(information);
    }
}
