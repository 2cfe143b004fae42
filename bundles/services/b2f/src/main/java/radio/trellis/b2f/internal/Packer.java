package radio.trellis.b2f.internal;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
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

    /**
     * Who shares a copy. An FBB proposal names one recipient. B2F has no envelope, so a recipient who is to stay hidden
     * needs a copy of their own.
     */
    List<List<MailAddress>> copies(Offer offer) {
        Optional<Letter> blind =
                partner.mode() == Mode.B2 && mayBeBlind(offer) ? mail.read(offer.number()) : Optional.empty();
        Map<Boolean, List<MailAddress>> alone = offer.recipients().stream()
                .filter(recipient -> obstacle(offer.entry(), recipient).isEmpty())
                .collect(Collectors.partitioningBy(recipient -> partner.mode() != Mode.B2
                        || blind.filter(letter -> B2Writer.isBlind(letter, recipient))
                                .isPresent()));
        return Stream.concat(
                        Stream.of(alone.getOrDefault(false, List.of())),
                        alone.getOrDefault(true, List.of()).stream().map(List::of))
                .filter(copy -> !copy.isEmpty())
                .toList();
    }

    /** Empty if the message has been deleted. */
    Optional<Outgoing> pack(Entry entry, List<MailAddress> recipients) {
        // The letter is let go before the compression begins.
        return mail.read(entry.number())
                .map(letter -> write(entry, letter, recipients))
                .map(this::compress);
    }

    /** Spares most messages a second reading. */
    private static boolean mayBeBlind(Offer offer) {
        return !offer.entry().to().containsAll(offer.recipients());
    }

    private Outgoing write(Entry entry, Letter letter, List<MailAddress> recipients) {
        String ours = mail.call().base();
        String names = recipients.stream().map(MailAddress::toString).collect(Collectors.joining(" "));
        List<String> trace = partner.isBbs()
                ? Stream.concat(Stream.of(mail.traceLine(entry)), letter.trace().stream())
                        .toList()
                : List.of();
        if (partner.mode() == Mode.B2) {
            Bytes plain = B2Writer.write(letter, recipients, trace, ours);
            String id = B2Writer.id(letter, recipients, partner.isBbs());
            return new Outgoing(
                    entry.number(),
                    names,
                    Proposal.of("FC EM " + id + " " + plain.length()),
                    B2Writer.title(letter),
                    plain);
        }
        Bytes text = FbbText.write(letter, trace);
        Proposal proposal = Proposal.of(String.join(
                " ",
                partner.mode().command(),
                FbbText.envelope(letter, recipients.get(0), ours, partner.call()),
                FbbText.id(entry, recipients.get(0)),
                Integer.toString(text.length())));
        return new Outgoing(entry.number(), names, proposal, FbbText.title(letter), text);
    }

    /** A B2F proposal ends with the compressed size. */
    private Outgoing compress(Outgoing plain) {
        Mode mode = partner.mode();
        if (mode == Mode.PLAIN) {
            return plain;
        }
        Bytes data = Lzhuf.compress(plain.data()).slice(mode.hasCrc() ? 0 : Lzhuf.CRC_LENGTH);
        Proposal proposal =
                mode == Mode.B2 ? Proposal.of(plain.proposal() + " " + data.length() + " 0") : plain.proposal();
        return new Outgoing(plain.number(), plain.recipients(), proposal, plain.title(), data);
    }
}
