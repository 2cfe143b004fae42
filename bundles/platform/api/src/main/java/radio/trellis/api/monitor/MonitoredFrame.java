package radio.trellis.api.monitor;

import radio.trellis.api.common.Bytes;
import radio.trellis.api.frame.Control;
import radio.trellis.api.frame.Frame;

/**
 * A frame taken apart for display. The modulus behind {@code control} is the monitor's best guess.
 *
 * @param pid -1 for a type of frame that has none
 */
public record MonitoredFrame(Frame frame, Control control, int pid, Bytes information) {}
