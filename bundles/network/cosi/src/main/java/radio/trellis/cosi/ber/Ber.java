package radio.trellis.cosi.ber;

import com.beanit.asn1bean.ber.BerLength;
import com.beanit.asn1bean.ber.BerTag;
import com.beanit.asn1bean.ber.ReverseByteArrayOutputStream;
import com.beanit.asn1bean.ber.types.BerObjectIdentifier;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.math.BigInteger;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.MalformedException;

/**
 * An immutable ASN.1 value. The methods that take one apart throw {@link MalformedException} if it is not as expected,
 * so a performer can read an argument with no checks of its own.
 *
 * @param tag the identifier octet, such as {@code 0xA1}; a tag number above 30 goes in the bits above that octet
 * @param content of a primitive value
 * @param parts of a constructed one
 */
public record Ber(int tag, Bytes content, List<Ber> parts) {
    // ASN1bean reads and writes tags, lengths and object identifiers; this class adds the limits.
    public static final int INTEGER = 0x02;
    public static final int OCTETS = 0x04;
    public static final int OID = 0x06;
    public static final int UTF8 = 0x0C;
    public static final int SEQUENCE = 0x30;
    public static final int SET = 0x31;
    public static final Ber NULL = primitive(0x05, Bytes.EMPTY);
    private static final int MAX_DEPTH = 24;
    private static final int MAX_PARTS = 4096;
    private static final int MAX_TAG_NUMBER = Integer.MAX_VALUE >> 8;

    private static final int CONSTRUCTED = 0x20;
    private static final int CLASS = 0xC0;
    private static final int LONG_TAG = 0x1F;

    public Ber {
        parts = List.copyOf(parts);
    }

    /** A primitive value with any tag. */
    public static Ber primitive(int tag, Bytes content) {
        return new Ber(tag, content, List.of());
    }

    /** A constructed value. Its tag must have the bit {@code 0x20}. */
    public static Ber of(int tag, Ber... parts) {
        return of(tag, List.of(parts));
    }

    /** The same, from a list. */
    public static Ber of(int tag, List<Ber> parts) {
        return new Ber(tag, Bytes.EMPTY, parts);
    }

    /** A SEQUENCE. */
    public static Ber sequence(Ber... parts) {
        return of(SEQUENCE, parts);
    }

    /** An INTEGER. */
    public static Ber integer(long value) {
        return integer(INTEGER, value);
    }

    /** An INTEGER under an implicit tag. */
    public static Ber integer(int tag, long value) {
        return primitive(tag, Bytes.copyOf(BigInteger.valueOf(value).toByteArray()));
    }

    /** An OCTET STRING. */
    public static Ber octets(Bytes value) {
        return primitive(OCTETS, value);
    }

    /** A UTF8String. */
    public static Ber text(String value) {
        return primitive(UTF8, Bytes.utf8(value));
    }

    /** An object identifier, from its dotted form. */
    public static Ber oid(String dotted) {
        int[] arcs =
                Stream.of(dotted.split("\\.", -1)).mapToInt(Integer::parseInt).toArray();
        ReverseByteArrayOutputStream out = new ReverseByteArrayOutputStream(32, true);
        try {
            new BerObjectIdentifier(arcs).encode(out);
            return decode(Bytes.copyOf(out.getArray()));
        } catch (IOException | MalformedException e) {
            throw new IllegalArgumentException(dotted + " is not an object identifier", e);
        }
    }

    /** Reads exactly one value, with definite or indefinite lengths, up to 24 deep and of up to 4,096 parts. */
    public static Ber decode(Bytes bytes) throws MalformedException {
        ByteArrayInputStream in = new ByteArrayInputStream(bytes.toArray());
        try {
            Ber value = read(in, 1, new AtomicInteger());
            if (in.available() > 0) {
                throw new MalformedException("bytes follow a BER value");
            }
            return value;
        } catch (IOException e) {
            throw new MalformedException("a BER tag or length is cut short or too long");
        }
    }

    /** With definite lengths. */
    public Bytes encode() {
        ReverseByteArrayOutputStream out = new ReverseByteArrayOutputStream(256, true);
        try {
            write(out);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return Bytes.copyOf(out.getArray());
    }

    /** This value, if it has that tag. */
    public Ber expect(int wanted) throws MalformedException {
        if (tag != wanted) {
            throw new MalformedException("BER tag %02X stands where %02X belongs".formatted(tag, wanted));
        }
        return this;
    }

    /** A part, counted from 0. */
    public Ber at(int index) throws MalformedException {
        if (index >= parts.size()) {
            throw new MalformedException("BER value %02X has too few parts".formatted(tag));
        }
        return parts.get(index);
    }

    /** The first part with a tag, if there is one. */
    public Optional<Ber> find(int wanted) {
        return parts.stream().filter(part -> part.tag == wanted).findFirst();
    }

    /** The first part with a tag. */
    public Ber get(int wanted) throws MalformedException {
        return find(wanted)
                .orElseThrow(() -> new MalformedException("BER value %02X lacks its part %02X".formatted(tag, wanted)));
    }

    /** The content as an integer, whatever its implicit tag. */
    public long number() throws MalformedException {
        if (content.isEmpty() || content.length() > Long.BYTES) {
            throw new MalformedException("a BER integer is empty or above 64 bits");
        }
        return new BigInteger(content.toArray()).longValue();
    }

    /** The value of an INTEGER. */
    public long asInteger() throws MalformedException {
        return expect(INTEGER).number();
    }

    /** The value of an OCTET STRING. */
    public Bytes asOctets() throws MalformedException {
        return expect(OCTETS).content;
    }

    /** The value of a UTF8String. It is not safe to display: see {@code AirText}. */
    public String asText() throws MalformedException {
        return new String(expect(UTF8).content.toArray(), StandardCharsets.UTF_8);
    }

    private static Ber read(ByteArrayInputStream in, int depth, AtomicInteger count)
            throws IOException, MalformedException {
        if (depth > MAX_DEPTH || count.incrementAndGet() > MAX_PARTS) {
            throw new MalformedException(
                    "a BER value is over " + MAX_DEPTH + " deep or has over " + MAX_PARTS + " parts");
        }
        BerTag id = new BerTag();
        id.decode(in);
        if (id.tagNumber < 0 || id.tagNumber > MAX_TAG_NUMBER) {
            throw new MalformedException("a BER tag number is above " + MAX_TAG_NUMBER);
        }
        BerLength length = new BerLength();
        length.decode(in);
        int tag =
                id.tagClass | id.primitive | (id.tagNumber < LONG_TAG ? id.tagNumber : LONG_TAG | (id.tagNumber << 8));
        boolean indefinite = length.val == -1 && id.primitive == CONSTRUCTED;
        if (!indefinite && (length.val < 0 || length.val > in.available())) {
            throw new MalformedException("a BER length runs past the end");
        }
        if (id.primitive != CONSTRUCTED) {
            return primitive(tag, Bytes.copyOf(in.readNBytes(length.val)));
        }
        List<Ber> parts = new ArrayList<>();
        int end = in.available() - length.val;
        while (indefinite || in.available() > end) {
            Ber part = read(in, depth + 1, count);
            if (indefinite && part.tag == 0) {
                return of(tag, parts);
            }
            parts.add(part);
        }
        if (in.available() != end) {
            throw new MalformedException("a BER value runs past the one that holds it");
        }
        return of(tag, parts);
    }

    private int write(ReverseByteArrayOutputStream out) throws IOException {
        int length = content.length();
        out.write(content.toArray());
        for (int i = parts.size() - 1; i >= 0; i--) {
            length += parts.get(i).write(out);
        }
        int number = (tag & LONG_TAG) == LONG_TAG ? tag >> 8 : tag & LONG_TAG;
        return length
                + BerLength.encodeLength(out, length)
                + new BerTag(tag & CLASS, tag & CONSTRUCTED, number).encode(out);
    }
}
