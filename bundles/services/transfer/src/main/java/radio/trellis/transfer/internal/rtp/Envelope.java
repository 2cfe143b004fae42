package radio.trellis.transfer.internal.rtp;

import java.time.DateTimeException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.MalformedException;
import radio.trellis.api.mail.Letter;
import radio.trellis.api.mail.MailAddress;
import radio.trellis.api.mail.Original;
import radio.trellis.api.text.AirText;
import radio.trellis.cosi.ber.Ber;

/** A message, and those to whom this copy goes: the type {@code Envelope} of the ASN.1 module. */
public record Envelope(Letter letter, List<MailAddress> recipients) {
    public static final String PROTOCOL = "rtp";

    private static final Logger LOG = LoggerFactory.getLogger(Envelope.class);

    /** By their numbers on the wire. */
    private static final List<Letter.Type> TYPES =
            List.of(Letter.Type.PRIVATE, Letter.Type.BULLETIN, Letter.Type.TRAFFIC);

    private static final List<Letter.Priority> PRIORITIES = List.of(
            Letter.Priority.FLASH, Letter.Priority.IMMEDIATE, Letter.Priority.PRIORITY, Letter.Priority.ROUTINE);

    /** For a node that may pass it on: with its original, and these R: lines on top of those that it has. */
    public Bytes encode(List<String> newTrace) {
        List<Ber> parts = new ArrayList<>(fields(newTrace));
        Originals.encode(letter).ifPresent(parts::add);
        return Ber.of(Ber.SEQUENCE, parts).encode();
    }

    /** For its reader, who has no use for the original. */
    public Bytes encodeFields() {
        return Ber.of(Ber.SEQUENCE, fields(List.of())).encode();
    }

    private List<Ber> fields(List<String> newTrace) {
        return List.of(
                texts(recipients.stream()),
                Ber.text(letter.id()),
                Ber.integer(TYPES.indexOf(letter.type())),
                Ber.integer(PRIORITIES.indexOf(letter.priority())),
                Ber.text(letter.from().toString()),
                texts(letter.to().stream()),
                texts(letter.cc().stream()),
                Ber.text(letter.subject()),
                Ber.integer(letter.date().getEpochSecond()),
                Ber.text(letter.body()),
                Ber.of(
                        Ber.SEQUENCE,
                        letter.attachments().stream()
                                .map(file -> Ber.sequence(Ber.text(file.name()), Ber.octets(file.content())))
                                .toList()),
                texts(Stream.concat(newTrace.stream(), letter.trace().stream())),
                Ber.of(
                        Ber.SEQUENCE,
                        letter.properties().entrySet().stream()
                                .map(each -> texts(Stream.of(each.getKey(), each.getValue())))
                                .toList()));
    }

    public static Envelope decode(Bytes bytes) throws MalformedException {
        Ber value = Ber.decode(bytes);
        try {
            Letter.Builder letter = Letter.from(
                            MailAddress.parse(value.at(4).asText()),
                            Instant.ofEpochSecond(value.at(8).asInteger()))
                    .id(value.at(1).asText())
                    .type(choose(TYPES, value.at(2)))
                    .priority(choose(PRIORITIES, value.at(3)))
                    .subject(value.at(7).asText())
                    .body(value.at(9).asText());
            addresses(value.at(5)).forEach(letter::to);
            addresses(value.at(6)).forEach(letter::cc);
            for (Ber file : value.at(10).parts()) {
                letter.attach(file.at(0).asText(), file.at(1).asOctets());
            }
            for (Ber line : value.at(11).parts()) {
                letter.trace(line.asText());
            }
            for (Ber property : value.at(12).parts()) {
                letter.property(property.at(0).asText(), property.at(1).asText());
            }
            if (value.parts().size() > 13) {
                keepOriginal(value.at(13), letter);
            }
            return new Envelope(letter.build(), addresses(value.at(0)));
        } catch (IllegalArgumentException | DateTimeException e) {
            throw new MalformedException("a message has a bad address or date");
        }
    }

    /** The message is whole without its original, so a bad one is no reason to return it. */
    private static void keepOriginal(Ber value, Letter.Builder letter) {
        Letter fields = letter.build();
        try {
            Original original = Originals.decode(value, fields);
            letter.original(original.format(), original.bytes());
        } catch (MalformedException e) {
            LOG.warn("Keeping only the fields of {}: {}", AirText.display(fields.id()), e.getMessage());
        }
    }

    private static <T> T choose(List<T> choices, Ber value) throws MalformedException {
        long index = value.asInteger();
        if (index < 0 || index >= choices.size()) {
            throw new MalformedException("a message has an unknown type or priority");
        }
        return choices.get((int) index);
    }

    private static Ber texts(Stream<?> items) {
        return Ber.of(Ber.SEQUENCE, items.map(item -> Ber.text(item.toString())).toList());
    }

    private static List<MailAddress> addresses(Ber list) throws MalformedException {
        List<MailAddress> addresses = new ArrayList<>();
        for (Ber each : list.parts()) {
            addresses.add(MailAddress.parse(each.asText()));
        }
        return addresses;
    }
}
