package radio.trellis.mail.internal;

import java.util.List;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.mail.Mail;
import radio.trellis.api.mail.RouteStatus;
import radio.trellis.api.status.Panel;
import radio.trellis.api.status.StatusSource;
import radio.trellis.api.text.Table;

/** The queues, for the web page. How a call went is left out, since that can quote a message or a server. */
@Component
public final class MailStatus implements StatusSource {
    private final Mail mail;

    @Activate
    public MailStatus(@Reference Mail mail) {
        this.mail = mail;
    }

    @Override
    public List<Panel> panels() {
        Table table = new Table("Route", "Protocol", "Peer", "Queued", "Calling");
        for (RouteStatus status : mail.routes()) {
            table.add(
                    status.route().name(),
                    status.route().protocol(),
                    status.route().peer().map(Callsign::toString).orElse(""),
                    status.queued(),
                    status.busy() ? "yes" : "no");
        }
        return List.of(new Panel(Panel.MAIL, "Mail queues", table));
    }
}
