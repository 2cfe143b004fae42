package radio.trellis.aprs.internal.packet;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import radio.trellis.api.common.MalformedException;
import radio.trellis.api.common.Pid;
import radio.trellis.api.frame.Frame;
import radio.trellis.api.port.Packet;

/**
 * An APRS packet as APRS-IS and third-party frames carry it: {@code SOURCE>DESTINATION,PATH:information}. Its calls
 * need not be valid in AX.25, so they stay text. Every string holds one character for each byte.
 */
public record TextPacket(String source, String destination, List<String> path, String information) {
    private static final Pattern CALL = Pattern.compile("[A-Za-z0-9][A-Za-z0-9-]{0,8}");

    /** A server may put an IPv6 address in the path, as 32 hexadecimal digits. */
    private static final Pattern PATH_FIELD = Pattern.compile("[A-Za-z0-9#-]{1,32}\\*?");

    private static final int ADDRESSEE_END = 10;

    public static TextPacket parse(String line) throws MalformedException {
        int colon = line.indexOf(':');
        int arrow = line.indexOf('>');
        if (arrow < 0 || colon < arrow) {
            throw new MalformedException("not SOURCE>DESTINATION:text");
        }
        String source = line.substring(0, arrow);
        List<String> fields = List.of(line.substring(arrow + 1, colon).split(",", -1));
        List<String> path = fields.subList(1, fields.size());
        if (!CALL.matcher(source).matches()
                || !CALL.matcher(fields.get(0)).matches()
                || !path.stream().allMatch(PATH_FIELD.asMatchPredicate())) {
            throw new MalformedException("an address is not a callsign");
        }
        return new TextPacket(source, fields.get(0), path, line.substring(colon + 1));
    }

    public static TextPacket of(Frame ui) {
        List<String> fields = List.of(ui.header().split(",", -1));
        return new TextPacket(
                ui.source().toString(),
                ui.destination().toString(),
                fields.subList(1, fields.size()),
                ui.uiInformation().toLatin1());
    }

    /** The frame in a packet, if it is of the kind that APRS uses. */
    public static @Nullable Frame aprsFrameIn(Packet packet) {
        Frame frame = packet.frame().orElse(null);
        return frame != null && frame.isUi() && frame.uiPid() == Pid.TEXT ? frame : null;
    }

    public boolean isThirdParty() {
        return information.startsWith("}");
    }

    /** What a third-party packet wraps. */
    public TextPacket inner() throws MalformedException {
        return parse(information.substring(1));
    }

    /** Whom a message, an acknowledgement or a rejection is for. */
    public Optional<String> addressee() {
        boolean isMessage = information.startsWith(":") && information.startsWith(":", ADDRESSEE_END);
        return isMessage ? Optional.of(information.substring(1, ADDRESSEE_END).strip()) : Optional.empty();
    }

    /** What follows the addressee. */
    public String messageText() {
        return information.substring(ADDRESSEE_END + 1);
    }

    /** Whether any of these is in the path, used or not, whatever its SSID. */
    public boolean passes(Set<String> names) {
        return path.stream().anyMatch(field -> names.contains(field.split("[-*]", 2)[0]));
    }

    public TextPacket withPath(List<String> newPath) {
        return new TextPacket(source, destination, newPath, information);
    }

    /** Cut at the first CR or LF, after which a server would read a line of the sender's choosing. */
    public TextPacket firstLine() {
        return new TextPacket(source, destination, path, information.split("[\r\n]", 2)[0]);
    }

    public String header() {
        return source + ">" + destination
                + path.stream().map(field -> "," + field).collect(Collectors.joining());
    }

    @Override
    public String toString() {
        return header() + ":" + information;
    }
}
