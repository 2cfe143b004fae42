package radio.trellis.b2f.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.mail.Entry;
import radio.trellis.api.mail.Letter;
import radio.trellis.api.mail.Mail;
import radio.trellis.api.mail.MailAddress;
import radio.trellis.api.mail.Offer;
import radio.trellis.b2f.internal.format.B2Writer;
import radio.trellis.b2f.internal.format.FbbText;
import radio.trellis.b2f.internal.lzhuf.Lzhuf;
import radio.trellis.b2f.internal.turns.Outgoing;
import radio.trellis.b2f.internal.wire.Mode;
import radio.trellis.b2f.internal.wire.Proposal;

/** Puts stored messages into the form that one partner takes. */
record Packer(Mail mail, Partner partner) {
    Optional<String> obstacle(Entry entry, MailAddress recipient) {
        return partner.mode() == Mode.B2 ? Optional.empty() : FbbText.obstacle(entry, recipient);
    }

    /** One for all recipients in B2F; otherwise one for each that has no obstacle. */
    List<Outgoing> pack(Offer offer, Letter letter) {
        List<String> trace = partner.isBbs()
                ? Stream.concat(Stream.of(mail.traceLine(offer.entry())), letter.trace().stream())
                        .toList()
                : List.of();
        return partner.mode() == Mode.B2 ? List.of(forB2(offer, letter, trace)) : forFbb(offer, letter, trace);
    }

    private Outgoing forB2(Offer offer, Letter letter, List<String> trace) {
        Bytes plain =
                B2Writer.write(letter, offer.recipients(), trace, mail.call().base());
        Bytes data = Lzhuf.compress(plain);
        Proposal proposal =
                Proposal.of("FC EM " + B2Writer.id(letter) + " " + plain.length() + " " + data.length() + " 0");
        return new Outgoing(offer.number(), "", proposal, B2Writer.title(letter), data);
    }

    private List<Outgoing> forFbb(Offer offer, Letter letter, List<String> trace) {
        Mode mode = partner.mode();
        Bytes text = FbbText.write(letter, trace);
        Bytes data = mode == Mode.PLAIN ? text : Lzhuf.compress(text).slice(mode.hasCrc() ? 0 : Lzhuf.CRC_LENGTH);
        List<Outgoing> copies = new ArrayList<>();
        for (MailAddress recipient : offer.recipients()) {
            if (obstacle(offer.entry(), recipient).isEmpty()) {
                Proposal proposal = Proposal.of(String.join(
                        " ",
                        mode.command(),
                        FbbText.envelope(letter, recipient, mail.call().base(), partner.call()),
                        FbbText.id(offer.entry(), recipient),
                        Integer.toString(text.length())));
                copies.add(new Outgoing(offer.number(), recipient.toString(), proposal, FbbText.title(letter), data));
            }
        }
        return copies;
    }
}
