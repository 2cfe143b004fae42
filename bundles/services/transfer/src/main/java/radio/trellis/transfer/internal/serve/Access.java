package radio.trellis.transfer.internal.serve;

import java.util.Optional;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.user.Callers;
import radio.trellis.cosi.ros.OperationException;
import radio.trellis.transfer.internal.rtp.Rtp;

/** What other stations may do here. Sizes are in bytes. */
public record Access(Callers read, Callers write, Callers delete, Callers mail, long maxFileSize, long maxAreaSize) {
    public static final Access NONE = new Access(Callers.NOBODY, Callers.NOBODY, Callers.NOBODY, Callers.NOBODY, 0, 0);

    static void require(Callers allowed, Optional<Callsign> station, String action) throws OperationException {
        if (!allowed.include(station)) {
            throw new OperationException(Rtp.DENIED, "you may not " + action + " here");
        }
    }
}
