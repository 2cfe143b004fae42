package radio.trellis.drats.internal.link;

import java.util.List;
import radio.trellis.api.common.Callsign;

/**
 * How frames are put on ports.
 *
 * @param call the source of the AX.25 frames
 * @param paclen the information field that the node's own blocks, and all compact frames, are made to fit
 * @param tncBuffer the longest information field that the TNC takes
 */
public record RadioSettings(Callsign call, List<Callsign> via, int paclen, int tncBuffer, boolean compact) {
    public static final int PACLEN = 256;
    public static final int TNC_BUFFER = 2048;

    public static RadioSettings defaults(Callsign call) {
        return new RadioSettings(call, List.of(), PACLEN, TNC_BUFFER, true);
    }
}
