package radio.trellis.aprs.internal.packet;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.osgi.service.component.annotations.Component;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.MalformedException;
import radio.trellis.api.common.Pid;
import radio.trellis.api.monitor.FrameDecoder;
import radio.trellis.api.monitor.MonitoredFrame;
import radio.trellis.api.text.AirText;

/** Explains APRS packets to the monitor. */
@Component
public final class AprsDecoder implements FrameDecoder {
    private static final int MAX_WRAPPINGS = 4;
    private static final Pattern TIMED = Pattern.compile("(\\d\\d)(\\d\\d)(\\d\\d)([zh/])(.*)", Pattern.DOTALL);
    private static final Pattern OBJECT = Pattern.compile("(.{9})([*_])(.*)", Pattern.DOTALL);
    private static final Pattern ITEM = Pattern.compile("([^!_]{3,9})([!_])(.*)", Pattern.DOTALL);
    private static final Pattern RECEIPT = Pattern.compile("(ack|rej)([A-Za-z0-9]{1,5})(?:}\\w*)?\\s*");
    private static final Pattern NUMBERED = Pattern.compile("(.*)\\{([A-Za-z0-9]{1,5})(?:}\\w*)?\\s*", Pattern.DOTALL);

    @Override
    public List<String> describe(MonitoredFrame monitored) throws MalformedException {
        if (!monitored.frame().isUi() || monitored.pid() != Pid.TEXT) {
            return List.of();
        }
        List<String> lines = new ArrayList<>();
        TextPacket packet = TextPacket.of(monitored.frame());
        while (packet.isThirdParty()) {
            if (lines.size() == MAX_WRAPPINGS) {
                throw new MalformedException("an APRS packet is wrapped more than " + MAX_WRAPPINGS + " times");
            }
            packet = packet.inner();
            lines.add("third-party " + packet.header());
        }
        content(packet).ifPresent(lines::add);
        return lines.stream()
                .map(line -> "APRS " + AirText.display(Bytes.latin1(line)))
                .toList();
    }

    private static Optional<String> content(TextPacket packet) throws MalformedException {
        String information = packet.information();
        if (information.isEmpty()) {
            return Optional.empty();
        }
        String rest = information.substring(1);
        return Optional.ofNullable(
                switch (information.charAt(0)) {
                    case '!', '=' ->
                        rest.startsWith("!") ? "weather: " + rest.strip() : "position " + Position.parse(rest);
                    case '/', '@' -> "position " + timed(rest);
                    case '`', '\'' ->
                        MicE.isDestination(packet.destination())
                                ? "Mic-E position " + MicE.parse(packet.destination(), information)
                                : null;
                    case ':' ->
                        packet.addressee()
                                .map(to -> message(to, packet.messageText()))
                                .orElse(null);
                    case ';' -> object(rest);
                    case ')' -> item(rest);
                    case '>' -> "status: " + rest.strip();
                    case '?' -> "query: " + rest.strip();
                    case '<' -> "capabilities: " + rest.strip();
                    case '_' -> "weather: " + rest.strip();
                    case 'T' ->
                        rest.startsWith("#") ? "telemetry: " + rest.substring(1).strip() : null;
                    default -> null;
                });
    }

    private static String timed(String text) throws MalformedException {
        Matcher timed = require(TIMED, text, "time");
        String time = switch (timed.group(4)) {
            case "h" -> timed.group(1) + ":" + timed.group(2) + ":" + timed.group(3) + " UTC";
            case "z" -> "day " + timed.group(1) + " " + timed.group(2) + ":" + timed.group(3) + " UTC";
            default -> "day " + timed.group(1) + " " + timed.group(2) + ":" + timed.group(3) + " local";
        };
        return "(" + time + ") " + Position.parse(timed.group(5));
    }

    private static String object(String text) throws MalformedException {
        Matcher object = require(OBJECT, text, "object");
        return named("object", object) + timed(object.group(3));
    }

    private static String item(String text) throws MalformedException {
        Matcher item = require(ITEM, text, "item");
        return named("item", item) + Position.parse(item.group(3));
    }

    private static String named(String kind, Matcher report) {
        return (report.group(2).equals("_") ? "killed " : "") + kind + " '"
                + report.group(1).strip() + "' ";
    }

    private static String message(String addressee, String text) {
        if (addressee.startsWith("BLN")) {
            return "bulletin " + addressee + ": " + text.strip();
        }
        Matcher receipt = RECEIPT.matcher(text);
        if (receipt.matches()) {
            String verb = receipt.group(1).equals("ack") ? "acknowledgement" : "rejection";
            return verb + " of message " + receipt.group(2) + " to " + addressee;
        }
        Matcher numbered = NUMBERED.matcher(text);
        return numbered.matches()
                ? "message " + numbered.group(2) + " to " + addressee + ": " + numbered.group(1)
                : "message to " + addressee + ": " + text.strip();
    }

    private static Matcher require(Pattern pattern, String text, String what) throws MalformedException {
        Matcher matcher = pattern.matcher(text);
        if (!matcher.matches()) {
            throw new MalformedException("an APRS " + what + " is cut short or misshapen");
        }
        return matcher;
    }
}
