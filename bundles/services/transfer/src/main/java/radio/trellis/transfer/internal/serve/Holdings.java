package radio.trellis.transfer.internal.serve;

import java.nio.file.Path;
import java.util.Optional;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.mail.Mail;
import radio.trellis.cosi.ros.OperationException;
import radio.trellis.transfer.internal.rtp.Rtp;

/** What this station serves, where it keeps what is arriving, and to whom it is open. */
public record Holdings(Path files, Path arriving, Optional<Mail> mail, Access access) {
    Shelf shelf(String name, Optional<Callsign> station) throws OperationException {
        if (!name.startsWith(Rtp.MAIL)) {
            return new FileShelf(files, access, station);
        }
        Access.require(access.mail(), station, "use mail");
        return new MailShelf(
                mail.orElseThrow(() -> new OperationException(Rtp.TRY_LATER, "no mailbox is running here")),
                station.orElseThrow(() -> new OperationException(Rtp.DENIED, "mail needs a callsign")));
    }
}
