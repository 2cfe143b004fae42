package radio.trellis.cosi.internal.monitor;

import com.beanit.asn1bean.ber.BerLength;
import com.beanit.asn1bean.ber.types.BerObjectIdentifier;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.function.Consumer;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.MalformedException;
import radio.trellis.cosi.ber.Ber;

/** Puts a PPDU, and the ACSE or ROS value in it, into words. A frame may hold only the start of one. */
final class PpduText {
    private static final int USER_DATA = 0x61;
    private static final int CONSTRUCTED = 0x20;
    private static final int MAX_DEPTH = 10;
    private static final int MAX_SHOWN = 60;

    private PpduText() {}

    static void describe(Bytes data, Consumer<String> lines) {
        try {
            for (Ber ppdu : start(new ByteArrayInputStream(data.toArray()), 1)) {
                presentation(ppdu, lines);
            }
        } catch (MalformedException | IOException e) {
            lines.accept("the rest is cut short, or is not presentation data");
        }
    }

    private static void presentation(Ber ppdu, Consumer<String> lines) throws MalformedException, IOException {
        Ber holder = ppdu.tag() == Ber.SET ? ppdu.get(0xA2) : ppdu;
        if (holder.find(0xA4).isPresent()) {
            StringJoiner contexts = new StringJoiner(", ", "presentation CP: ", "");
            for (Ber context : holder.get(0xA4).parts()) {
                contexts.add(context.at(0).asInteger() + "=" + dotted(context.at(1)));
            }
            lines.accept(contexts.toString());
        } else if (holder.find(0xA5).isPresent()) {
            StringJoiner results =
                    new StringJoiner(", ", ppdu.tag() == Ber.SET ? "presentation CPA: " : "presentation CPR: ", "");
            for (Ber result : holder.get(0xA5).parts()) {
                results.add(result.get(0x80).number() == 0 ? "accepted" : "refused");
            }
            lines.accept(results.toString());
        } else if (ppdu.tag() == Ber.SEQUENCE) {
            lines.accept(ppdu.find(0x8A).isPresent() ? "presentation CPR" : "presentation ARP");
        } else if (ppdu.tag() == 0xA0) {
            lines.accept("presentation ARU");
        } else {
            ppdu.expect(USER_DATA);
        }
        Optional<Ber> values = ppdu.tag() == USER_DATA ? Optional.of(ppdu) : holder.find(USER_DATA);
        for (Ber value : values.map(Ber::parts).orElse(List.of())) {
            lines.accept("presentation context " + value.get(Ber.INTEGER).number() + ": "
                    + application(value.get(0xA0).at(0)));
        }
    }

    private static String application(Ber apdu) throws MalformedException, IOException {
        return switch (apdu.tag()) {
            case 0x60 -> "ACSE AARQ " + dotted(apdu.get(0xA1).at(0));
            case 0x61 -> "ACSE AARE " + (apdu.get(0xA2).at(0).asInteger() == 0 ? "accepted" : "refused");
            case 0x62 -> "ACSE RLRQ";
            case 0x63 -> "ACSE RLRE";
            case 0x64 -> "ACSE ABRT";
            case 0xA1 -> "ROS invoke " + id(apdu) + " operation " + code(apdu) + firstText(apdu);
            case 0xA2 -> "ROS result " + id(apdu);
            case 0xA3 -> "ROS error " + id(apdu) + " code " + code(apdu) + firstText(apdu);
            case 0xA4 ->
                "ROS reject " + id(apdu) + " problem " + (apdu.at(1).tag() & 0x0F) + "."
                        + apdu.at(1).number();
            default -> "a value with tag %02X".formatted(apdu.tag());
        };
    }

    private static String id(Ber apdu) throws MalformedException {
        return apdu.at(0).tag() == Ber.INTEGER ? "#" + apdu.at(0).number() : "#?";
    }

    /** It may follow a linked invocation's number. */
    private static String code(Ber apdu) throws MalformedException, IOException {
        Ber code = apdu.at(apdu.at(1).tag() == 0x80 ? 2 : 1);
        return code.tag() == Ber.OID ? dotted(code) : Long.toString(code.asInteger());
    }

    /** Chat, a name or a reason, which is what a watcher wants of an argument. */
    private static String firstText(Ber value) throws MalformedException {
        if (value.tag() == Ber.UTF8) {
            String text = value.asText();
            return " \"" + (text.length() > MAX_SHOWN ? text.substring(0, MAX_SHOWN) + "..." : text) + "\"";
        }
        for (Ber part : value.parts()) {
            String text = firstText(part);
            if (!text.isEmpty()) {
                return text;
            }
        }
        return "";
    }

    private static String dotted(Ber oid) throws MalformedException, IOException {
        BerObjectIdentifier decoded = new BerObjectIdentifier();
        decoded.decode(new ByteArrayInputStream(oid.expect(Ber.OID).encode().toArray()));
        return decoded.toString();
    }

    /** As much of each value as is there, where {@link Ber#decode} wants the whole. */
    private static List<Ber> start(ByteArrayInputStream in, int depth) {
        List<Ber> values = new ArrayList<>();
        while (in.available() > 1 && depth <= MAX_DEPTH) {
            int tag = in.read();
            BerLength length = new BerLength();
            try {
                length.decode(in);
                byte[] content = in.readNBytes(length.val < 0 ? in.available() : length.val);
                values.add(
                        (tag & CONSTRUCTED) == 0
                                ? Ber.primitive(tag, Bytes.copyOf(content))
                                : Ber.of(tag, start(new ByteArrayInputStream(content), depth + 1)));
            } catch (IOException cutInItsLength) {
                break;
            }
        }
        return values;
    }
}
