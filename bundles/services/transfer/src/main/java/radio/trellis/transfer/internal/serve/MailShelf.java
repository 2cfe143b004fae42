package radio.trellis.transfer.internal.serve;

import java.io.IOException;
import java.util.List;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.common.MalformedException;
import radio.trellis.api.mail.Exchange;
import radio.trellis.api.mail.Folder;
import radio.trellis.api.mail.Letter;
import radio.trellis.api.mail.Mail;
import radio.trellis.api.mail.MailAddress;
import radio.trellis.api.mail.MailRefusedException;
import radio.trellis.cosi.ros.OperationException;
import radio.trellis.transfer.internal.rtp.Content;
import radio.trellis.transfer.internal.rtp.Envelope;
import radio.trellis.transfer.internal.rtp.Originals;
import radio.trellis.transfer.internal.rtp.Rtp;
import radio.trellis.transfer.internal.rtp.Summary;

/** The mail store. A station lists and deletes its own inbox, also reads what is public, and may leave mail. */
final class MailShelf implements Shelf {
    /** Room for headers and R: lines, above the store's own limit. */
    private static final int HEADERS = 64 * 1024;

    private final Mail mail;
    private final MailAddress station;

    MailShelf(Mail mail, Callsign station) {
        this.mail = mail;
        this.station = MailAddress.of(station);
    }

    @Override
    public List<Item> list(String after) throws OperationException {
        return mail
                .list(Folder.inbox(station), after.isEmpty() ? Long.MAX_VALUE : number(after), Rtp.MAX_LISTED)
                .stream()
                .map(entry -> new Item(
                        Rtp.MAIL + entry.number(),
                        entry.size(),
                        entry.subject()
                                .substring(0, Math.min(80, entry.subject().length()))))
                .toList();
    }

    @Override
    public Content open(String name) throws OperationException {
        Letter letter = mail.find(number(name))
                .filter(entry -> entry.isPublic() || entry.concerns(station))
                .flatMap(entry -> mail.read(entry.number()))
                .orElseThrow(MailShelf::missing);
        return Content.of(new Envelope(letter, List.of(station)).encodeFields());
    }

    @Override
    public boolean wants(String name, Summary summary) throws OperationException {
        if (summary.size() > (long) mail.maxSize() + HEADERS + Originals.MAX_LITERAL) {
            throw new OperationException(Rtp.REFUSED, "the limit is " + mail.maxSize() + " bytes");
        }
        // A known MID may be bound for other recipients this time, so the store judges duplicates.
        return true;
    }

    @Override
    public void store(String name, Summary summary, Content content) throws OperationException, IOException {
        Exchange exchange = mail.exchange(Envelope.PROTOCOL, station, List.of());
        try {
            Envelope envelope = Envelope.decode(content.read(0, (int) summary.size()));
            exchange.receive(envelope.letter(), envelope.recipients());
        } catch (MalformedException e) {
            throw new OperationException(Rtp.REFUSED, String.valueOf(e.getMessage()));
        } catch (MailRefusedException e) {
            throw new OperationException(e.isTemporary() ? Rtp.TRY_LATER : Rtp.REFUSED, e.reason());
        } finally {
            exchange.finish();
        }
    }

    @Override
    public void delete(String name) throws OperationException {
        if (!mail.remove(Folder.inbox(station), number(name))) {
            throw missing();
        }
    }

    private static long number(String name) throws OperationException {
        if (!name.matches(Rtp.MAIL + "[0-9]{1,18}")) {
            throw missing();
        }
        return Long.parseLong(name.substring(Rtp.MAIL.length()));
    }

    private static OperationException missing() {
        return new OperationException(Rtp.NOT_FOUND, "there is no such message for you");
    }
}
