package radio.trellis.drats.internal;

import java.util.Optional;
import radio.trellis.drats.internal.link.LinkSettings;
import radio.trellis.drats.internal.position.Positions;
import radio.trellis.drats.internal.transfer.Transfers;

/** {@code [drats]} and {@code [ratflector]} together. Either may be missing. */
public record Settings(LinkSettings links, Optional<Station> station) {
    /** What only {@code [drats]} has. */
    public record Station(String status, String version, Transfers.Settings transfers, Positions.Settings positions) {
        public String name() {
            return transfers.name();
        }
    }
}
