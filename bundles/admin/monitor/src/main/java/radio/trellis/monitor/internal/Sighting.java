package radio.trellis.monitor.internal;

import java.time.Instant;
import java.util.Optional;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.MalformedException;
import radio.trellis.api.frame.Control;
import radio.trellis.api.frame.Frame;
import radio.trellis.api.monitor.MonitoredFrame;

/** A frame that a port received or sent, with the modulus that its link seemed to have just then. */
record Sighting(Instant time, String port, boolean sent, Bytes bytes, Optional<Frame> frame, boolean extended) {
    /** The frame taken apart; nothing if it is not AX.25. */
    Optional<MonitoredFrame> parts() {
        return frame.map(whole -> takeApart(whole, extended));
    }

    static MonitoredFrame takeApart(Frame frame, boolean extended) {
        Bytes body = frame.body();
        Control control;
        try {
            control = Control.decode(body, extended);
        } catch (MalformedException tooShortForModulo128) {
            return takeApart(frame, false);
        }
        int start = control.length(extended);
        return control.type().hasPid() && start < body.length()
                ? new MonitoredFrame(frame, control, body.at(start), body.slice(start + 1))
                : new MonitoredFrame(frame, control, -1, body.slice(start));
    }
}
