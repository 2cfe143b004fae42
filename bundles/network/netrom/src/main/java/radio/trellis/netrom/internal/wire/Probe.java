package radio.trellis.netrom.internal.wire;

import java.util.Locale;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.common.MalformedException;

/**
 * The text of an L3RTT round-trip probe. Times are in units of 10 ms.
 *
 * @param maxTime the slowest route that the prober wants to be told of
 */
public record Probe(
        long clock,
        long smoothed,
        long latest,
        long serial,
        String alias,
        String software,
        boolean speaksInp3,
        int maxTime,
        int maxHops) {
    public static final String OWN_SOFTWARE = "TRELLIS1";

    /** Quirk: this LinBPQ sent milliseconds. */
    public static final String OLD_BPQ = "BPQ32001";

    public static final int TTL = 2;

    private static final Pattern NUMBERS = Pattern.compile(
            "L3RTT: *(\\d{1,10}) +(\\d{1,10}) +(\\d{1,10}) +(\\d{1,10}) (?:(.{6}) LEVEL3_V2.1 (\\S*))?");
    private static final Pattern MAX_TIME = Pattern.compile("\\$M(\\d{1,9})");
    private static final Pattern MAX_HOPS = Pattern.compile("\\$H(\\d{1,9})");

    public static Probe decode(Bytes body) throws MalformedException {
        String text = body.toLatin1();
        Matcher fields = NUMBERS.matcher(text);
        if (!fields.lookingAt()) {
            throw new MalformedException("an L3RTT probe without its four numbers");
        }
        String flags = text.substring(fields.end());
        return new Probe(
                Long.parseLong(fields.group(1)),
                Long.parseLong(fields.group(2)),
                Long.parseLong(fields.group(3)),
                Long.parseLong(fields.group(4)),
                Objects.requireNonNullElse(fields.group(5), "").strip(),
                Objects.requireNonNullElse(fields.group(6), ""),
                flags.contains("$N"),
                limit(MAX_TIME, flags, Rip.HORIZON),
                limit(MAX_HOPS, flags, Rip.MAX_HOPS));
    }

    /** Quirk: LinBPQ reads the text by column. {@code $Z} is never announced: it would invite DigiPlex's compression. */
    public Datagram toDatagram(Callsign origin) {
        String text = String.format(
                Locale.ROOT,
                "L3RTT: %10d %10d %10d %10d %-6s LEVEL3_V2.1 %-8s $M%d %s$H%d",
                clock,
                smoothed,
                latest,
                serial,
                alias,
                software,
                maxTime,
                speaksInp3 ? "$N " : "",
                maxHops);
        Bytes body = Bytes.latin1(text + " ".repeat(Datagram.MAX_BODY - text.length()));
        return new Datagram(origin, Names.PROBE, TTL, 0, 0, 0, Opcode.INFORMATION, body);
    }

    private static int limit(Pattern flag, String flags, int most) {
        Matcher found = flag.matcher(flags);
        return found.find() ? Math.min(most, Integer.parseInt(found.group(1))) : most;
    }
}
