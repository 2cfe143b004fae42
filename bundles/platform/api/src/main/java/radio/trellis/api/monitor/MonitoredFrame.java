package radio.trellis.api.monitor;

import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.MalformedException;
import radio.trellis.api.frame.Control;
import radio.trellis.api.frame.Frame;

/**
 * A frame taken apart for display. The modulus behind {@code control} is the monitor's best guess.
 *
 * @param pid -1 for a type of frame that has none
 */
public record MonitoredFrame(Frame frame, Control control, int pid, Bytes information) {
    /** Takes any frame apart: at modulo 128 if {@code extended} and it is long enough, and else at modulo 8. */
    public static MonitoredFrame of(Frame frame, boolean extended) {
        Bytes body = frame.body();
        Control control;
        try {
            control = Control.decode(body, extended);
        } catch (MalformedException tooShortForModulo128) {
            return of(frame, false);
        }
        int start = control.length(extended);
        return control.type().hasPid() && start < body.length()
                ? new MonitoredFrame(frame, control, body.at(start), body.slice(start + 1))
                : new MonitoredFrame(frame, control, -1, body.slice(start));
    }
}
