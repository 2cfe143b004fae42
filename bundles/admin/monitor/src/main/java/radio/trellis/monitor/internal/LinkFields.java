package radio.trellis.monitor.internal;

import java.util.List;
import java.util.Optional;
import java.util.StringJoiner;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.MalformedException;
import radio.trellis.api.common.Pid;
import radio.trellis.api.frame.FrameType;
import radio.trellis.api.monitor.MonitoredFrame;

/** Explains the information fields that belong to AX.25 itself. */
final class LinkFields {
    private static final int XID_FORMAT = 0x82;
    private static final int XID_GROUP = 0x80;
    private static final int XID_HEADER = 4;
    private static final int FRMR_LENGTH = 3;
    private static final int FRMR_EXTENDED_LENGTH = 5;
    private static final int FIRST_SEGMENT = 0x80;
    private static final List<String> FRMR_CAUSES =
            List.of("unknown control field", "information not allowed", "information too long", "invalid N(R)");

    private LinkFields() {}

    /** Nothing if the field is another protocol's. */
    static Optional<String> describe(MonitoredFrame frame) throws MalformedException {
        Bytes field = frame.information();
        if (field.isEmpty()) {
            return Optional.empty();
        }
        return switch (frame.control().type()) {
            case XID -> Optional.of(xid(field));
            case FRMR -> Optional.of(frameReject(field));
            case SREJ -> Optional.of(alsoRejected(field));
            default -> frame.pid() == Pid.SEGMENT ? Optional.of(segment(field)) : Optional.empty();
        };
    }

    private static String xid(Bytes field) throws MalformedException {
        if (field.length() < XID_HEADER || field.at(0) != XID_FORMAT || field.at(1) != XID_GROUP) {
            throw new MalformedException("not the parameters of AX.25");
        }
        StringJoiner text = new StringJoiner(", ").setEmptyValue("no parameters");
        long end = Math.min(field.length(), XID_HEADER + number(field.slice(2, XID_HEADER)));
        for (int at = XID_HEADER; at < end; at += 2 + field.at(at + 1)) {
            if (at + 2 > end || at + 2 + field.at(at + 1) > end) {
                throw new MalformedException("cut short in a parameter");
            }
            text.add(parameter(field.at(at), field.slice(at + 2, at + 2 + field.at(at + 1))));
        }
        return text.toString();
    }

    private static String parameter(int id, Bytes value) {
        return switch (id) {
            // Quirk: BPQ sends this field and the next in the opposite byte order, so either end may hold a bit.
            case 0x02 -> (number(value) & 0x4040) != 0 ? "full duplex" : "half duplex";
            case 0x03 -> value.length() == 3 ? options(value) : "options " + value;
            case 0x06 -> "paclen " + number(value) / Byte.SIZE;
            case 0x08 -> "window " + number(value);
            case 0x09 -> "T1 " + number(value) + "ms";
            case 0x0A -> "retries " + number(value);
            case 0x10 -> "BPQ compression offered";
            case 0x11 -> "BPQ compression accepted";
            default -> ("parameter " + FrameText.hex(id) + " " + value).strip();
        };
    }

    private static String options(Bytes value) {
        boolean reversed = (value.at(2) & 0x80) != 0;
        int first = value.at(reversed ? 2 : 0);
        int last = value.at(reversed ? 0 : 2);
        StringJoiner text = new StringJoiner(", ").setEmptyValue("no options");
        addIfSet(text, first, 0x02, "REJ");
        addIfSet(text, first, 0x04, "SREJ");
        addIfSet(text, last, 0x20, "multi-SREJ");
        addIfSet(text, value.at(1), 0x04, "modulo 8");
        addIfSet(text, value.at(1), 0x08, "modulo 128");
        return text.toString();
    }

    private static String frameReject(Bytes field) throws MalformedException {
        if (field.length() != FRMR_LENGTH && field.length() != FRMR_EXTENDED_LENGTH) {
            throw new MalformedException("a frame reject has three or five octets");
        }
        StringJoiner text = new StringJoiner(", ").add("rejects " + FrameType.of(field.at(0)));
        for (int bit = 0; bit < FRMR_CAUSES.size(); bit++) {
            addIfSet(text, field.at(field.length() - 1), 1 << bit, FRMR_CAUSES.get(bit));
        }
        return text.toString();
    }

    /** Two numbers in a row with their low bits set are the ends of a span. */
    private static String alsoRejected(Bytes field) {
        StringJoiner text = new StringJoiner(" ", "also ", "");
        int at = 0;
        while (at < field.length()) {
            boolean span = at + 1 < field.length() && (field.at(at) & field.at(at + 1) & 1) != 0;
            text.add((field.at(at) >> 1) + (span ? "-" + (field.at(at + 1) >> 1) : ""));
            at += span ? 2 : 1;
        }
        return text.toString();
    }

    private static String segment(Bytes field) {
        boolean first = (field.at(0) & FIRST_SEGMENT) != 0 && field.length() > 1;
        return (first ? "first segment of pid=" + FrameText.hex(field.at(1)) : "segment") + ", "
                + (field.at(0) & ~FIRST_SEGMENT) + " to follow";
    }

    private static void addIfSet(StringJoiner text, int bits, int mask, String name) {
        if ((bits & mask) != 0) {
            text.add(name);
        }
    }

    private static long number(Bytes value) {
        long number = 0;
        for (int i = 0; i < value.length(); i++) {
            number = number << Byte.SIZE | value.at(i);
        }
        return number;
    }
}
