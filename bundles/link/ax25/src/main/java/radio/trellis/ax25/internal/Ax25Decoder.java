package radio.trellis.ax25.internal;

import java.util.List;
import java.util.Locale;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.osgi.service.component.annotations.Component;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.MalformedException;
import radio.trellis.api.common.Pid;
import radio.trellis.api.frame.FrameType;
import radio.trellis.api.monitor.FrameDecoder;
import radio.trellis.api.monitor.MonitoredFrame;

/** Explains the information fields that belong to the link layer itself. */
@Component
public final class Ax25Decoder implements FrameDecoder {
    private static final List<String> REJECTION_CAUSES =
            List.of("control field not understood", "information not allowed", "information too long", "invalid N(R)");

    @Override
    public List<String> describe(MonitoredFrame monitored) throws MalformedException {
        Bytes information = monitored.information();
        FrameType type = monitored.control().type();
        if (type == FrameType.XID) {
            return List.of(
                    information.isEmpty() ? "XID with no parameters" : parameters(Xid.decode(information, false)));
        }
        if (type == FrameType.FRMR) {
            return List.of(rejection(information));
        }
        if (type == FrameType.SREJ && !information.isEmpty()) {
            boolean extended = monitored.frame().body().length() - information.length() == 2;
            return List.of(SelectiveReject.decode(monitored.control().received(), information, extended).stream()
                    .map(String::valueOf)
                    .collect(Collectors.joining(" ", "resend ", "")));
        }
        if (monitored.pid() == Pid.SEGMENT) {
            return List.of(segment(information));
        }
        return type == FrameType.I && Compression.marks(monitored.pid())
                ? List.of("compressed, " + information.length() + " bytes"
                        + (monitored.pid() == Compression.MORE ? ", more follows" : ""))
                : List.of();
    }

    private static String parameters(Xid xid) {
        StringJoiner text = new StringJoiner(", ", "XID ", xid.reversed() ? " (LinBPQ byte order)" : "");
        text.add(xid.extended() ? "modulo 128" : "modulo 8").add(xid.recovery().toString());
        addIfGiven(text, "paclen ", xid.maxInformation(), "");
        addIfGiven(text, "window ", xid.window(), "");
        addIfGiven(text, "T1 ", xid.ackMillis(), "ms");
        addIfGiven(text, "retries ", xid.retries(), "");
        return (xid.compress() ? text.add("compression") : text).toString();
    }

    private static void addIfGiven(StringJoiner text, String name, int value, String unit) {
        if (value != 0) {
            text.add(name + value + unit);
        }
    }

    /** The field has three bytes at modulo 8, and five at modulo 128. */
    private static String rejection(Bytes field) throws MalformedException {
        if (field.length() < 3) {
            throw new MalformedException("an FRMR frame is cut short");
        }
        int causes = field.at(field.length() >= 5 ? 4 : 2);
        return IntStream.range(0, REJECTION_CAUSES.size())
                .filter(bit -> (causes & (1 << bit)) != 0)
                .mapToObj(bit -> ", " + REJECTION_CAUSES.get(bit))
                .collect(Collectors.joining("", "rejects " + FrameType.of(field.at(0)), ""));
    }

    private static String segment(Bytes field) throws MalformedException {
        boolean first = Segments.isFirst(field);
        int remaining = field.at(0) & ~Segments.FIRST;
        String kind = first ? String.format(Locale.ROOT, "first segment of PID %02X", field.at(1)) : "segment";
        return kind + ", " + (field.length() - (first ? 2 : 1)) + " bytes, "
                + (remaining == 0 ? "the last" : remaining + " to follow");
    }
}
