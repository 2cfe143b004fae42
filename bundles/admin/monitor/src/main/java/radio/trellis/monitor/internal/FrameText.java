package radio.trellis.monitor.internal;

import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.StringJoiner;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.MalformedException;
import radio.trellis.api.common.Pid;
import radio.trellis.api.frame.Control;
import radio.trellis.api.frame.Frame;
import radio.trellis.api.frame.FrameType;
import radio.trellis.api.monitor.FrameDecoder;
import radio.trellis.api.monitor.MonitoredFrame;
import radio.trellis.api.text.AirText;

/** Puts frames into words. Every line that it returns is safe to display. */
final class FrameText {
    static final int MAX_DECODED_LINES = 100;

    private static final Logger LOG = LoggerFactory.getLogger(FrameText.class);
    private static final String INDENT = "    ";
    private static final int DUMP_WIDTH = 16;

    private final Supplier<List<FrameDecoder>> decoders;

    /** By name, so that a decoder's plugin can still be unloaded. */
    private final Set<String> reported = ConcurrentHashMap.newKeySet();

    FrameText(Supplier<List<FrameDecoder>> decoders) {
        this.decoders = decoders;
    }

    /** One line of text stays beside its header, for grep. All else is indented below. */
    List<String> describe(MonitoredFrame frame) {
        List<String> decoded = decode(frame);
        boolean raw = frame.pid() == Pid.TEXT || decoded.isEmpty();
        List<String> text = raw ? textLines(frame.information()) : List.of();
        String header = frame.frame().header() + " <" + control(frame) + ">";
        boolean inline = text.size() == 1;
        return Stream.concat(
                        Stream.of(inline ? header + " " + text.get(0) : header),
                        Stream.concat(inline ? Stream.empty() : text.stream(), decoded.stream())
                                .map(INDENT::concat))
                .toList();
    }

    static List<String> describeOther(Bytes bytes) {
        String cause = "";
        try {
            Frame.decode(bytes);
        } catch (MalformedException e) {
            cause = ": " + e.getMessage();
        }
        return List.of("<not AX.25 len=" + bytes.length() + cause + "> " + AirText.display(bytes));
    }

    static List<String> dump(Bytes bytes) {
        List<String> lines = new ArrayList<>();
        for (int offset = 0; offset < bytes.length(); offset += DUMP_WIDTH) {
            Bytes row = bytes.slice(offset, Math.min(bytes.length(), offset + DUMP_WIDTH));
            lines.add(String.format(
                    Locale.ROOT,
                    "%s%04x  %-47s  %s",
                    INDENT,
                    offset,
                    HexFormat.ofDelimiter(" ").formatHex(row.toArray()),
                    row.toLatin1().replaceAll("[^ -~]", ".")));
        }
        return lines;
    }

    static String hex(int octet) {
        return HexFormat.of().withUpperCase().toHexDigits((byte) octet);
    }

    private static String control(MonitoredFrame monitored) {
        Frame frame = monitored.frame();
        Control control = monitored.control();
        FrameType type = control.type();
        StringJoiner text = new StringJoiner(" ")
                .add(
                        type == FrameType.UNKNOWN
                                ? "unknown control=" + hex(frame.body().at(0))
                                : type.name());
        if (type != FrameType.UI && (frame.isCommand() || frame.isResponse())) {
            text.add(frame.isCommand() ? "cmd" : "res");
        }
        if (control.pollFinal()) {
            text.add(frame.isCommand() ? "P" : frame.isResponse() ? "F" : "P/F");
        }
        if (type == FrameType.I) {
            text.add("ns=" + control.sent());
        }
        if (!type.isUnnumbered()) {
            text.add("nr=" + control.received());
        }
        if (type.hasPid()) {
            text.add(monitored.pid() < 0 ? "no pid" : "pid=" + hex(monitored.pid()));
        }
        if (!monitored.information().isEmpty()) {
            text.add("len=" + monitored.information().length());
        }
        return text.toString();
    }

    private static List<String> textLines(Bytes information) {
        return information
                .toLatin1()
                .lines()
                .map(line -> AirText.display(Bytes.latin1(line)))
                .toList();
    }

    private List<String> decode(MonitoredFrame frame) {
        return decoders.get().stream()
                .flatMap(decoder -> ask(decoder, frame).stream())
                .toList();
    }

    private List<String> ask(FrameDecoder decoder, MonitoredFrame frame) {
        try {
            List<String> lines = decoder.describe(frame);
            return Stream.concat(
                            lines.stream().limit(MAX_DECODED_LINES).map(AirText::display),
                            lines.size() > MAX_DECODED_LINES
                                    ? Stream.of("and " + (lines.size() - MAX_DECODED_LINES) + " lines more")
                                    : Stream.empty())
                    .toList();
        } catch (MalformedException e) {
            return List.of(
                    "damaged: " + AirText.display(String.valueOf(e.getMessage())),
                    AirText.display(frame.information()));
        } catch (RuntimeException | LinkageError | AssertionError | StackOverflowError e) {
            if (reported.add(decoder.getClass().getName())) {
                LOG.error(
                        "the decoder {} threw on the frame {}; this is logged once",
                        decoder.getClass().getName(),
                        frame.frame(),
                        e);
            }
            return List.of();
        }
    }
}
