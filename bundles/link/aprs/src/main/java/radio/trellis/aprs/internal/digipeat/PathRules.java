package radio.trellis.aprs.internal.digipeat;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.frame.Frame;
import radio.trellis.api.frame.Hop;

/**
 * Which paths an APRS digipeater answers, and what it makes of them.
 *
 * @param fillIn answers only {@code PREFIX1-1}
 * @param prefixes each with the most hops that one field may ask for
 * @param aliases each with what replaces it; empty for the port's call
 * @param preempt answers its call or an alias further along the path
 * @param trap repeats a field that asks for too many hops, but as its last
 */
public record PathRules(
        boolean fillIn,
        Map<String, Integer> prefixes,
        Map<Callsign, Optional<Callsign>> aliases,
        boolean preempt,
        boolean trap) {
    private static final int MAX_HOPS = 7;
    private static final Pattern PREFIX = Pattern.compile("([A-Z][A-Z0-9]{0,4})(?:\\s*:\\s*([1-7]))?");

    /** How a field came to be ours. */
    enum Kind {
        /** By call or alias. */
        NAMED,
        /** A {@code WIDEn-N} with no hop left after this one. */
        LAST_HOP,
        MORE_HOPS
    }

    /** The field of a path that this digipeater answers. */
    record Match(int index, Kind kind) {}

    /** Reads items such as {@code WIDE} and {@code MD:4}. */
    static Map<String, Integer> parsePrefixes(List<String> items, int maxHops) {
        Map<String, Integer> prefixes = new TreeMap<>();
        for (String item : items) {
            Matcher prefix = PREFIX.matcher(item.strip().toUpperCase(Locale.ROOT));
            if (!prefix.matches()) {
                throw new IllegalArgumentException("'" + item + "' is not a prefix of up to five letters, such as WIDE;"
                        + " MD:4 gives one a hop limit of its own, from 1 to 7");
            }
            prefixes.put(prefix.group(1), prefix.group(2) == null ? maxHops : Integer.parseInt(prefix.group(2)));
        }
        return prefixes;
    }

    /** Reads items such as {@code EOC} and {@code GATE=N0NOD-5}. */
    static Map<Callsign, Optional<Callsign>> parseAliases(List<String> items) {
        Map<Callsign, Optional<Callsign>> aliases = new TreeMap<>();
        for (String item : items) {
            String[] sides = item.split("=", 2);
            aliases.put(
                    Callsign.parse(sides[0]),
                    sides.length == 1 ? Optional.empty() : Optional.of(Callsign.parse(sides[1])));
        }
        return aliases;
    }

    /** {@code call} is that of the port where the frame was heard. */
    Optional<Match> match(Frame frame, Callsign call) {
        int turn = frame.nextHop();
        if (turn < 0) {
            return Optional.empty();
        }
        List<Hop> path = frame.path();
        int last = preempt ? path.size() - 1 : turn;
        for (int i = turn; i <= last; i++) {
            Hop hop = path.get(i);
            if (!hop.repeated() && (hop.call().equals(call) || aliases.containsKey(hop.call()))) {
                return Optional.of(new Match(i, Kind.NAMED));
            }
        }
        Optional<Kind> kind = flood(path.get(turn).call());
        return kind.isEmpty() ? Optional.empty() : Optional.of(new Match(turn, kind.get()));
    }

    /** {@code call} is that of the port where the frame leaves. */
    Frame rewrite(Frame frame, Match match, Callsign call) {
        List<Hop> old = frame.path();
        Callsign asked = old.get(match.index()).call();
        List<Hop> path = new ArrayList<>(old.subList(0, frame.nextHop()));
        if (match.kind() != Kind.MORE_HOPS) {
            path.add(new Hop(aliases.getOrDefault(asked, Optional.empty()).orElse(call), true));
        } else {
            if (old.size() < Frame.MAX_HOPS) {
                path.add(new Hop(call, true));
            }
            path.add(new Hop(asked.withSsid(asked.ssid() - 1), false));
        }
        path.addAll(old.subList(match.index() + 1, old.size()));
        return frame.withPath(path);
    }

    /** What is answered, such as {@code up to WIDE2-2, EOC}. */
    @Override
    public String toString() {
        StringJoiner answered = new StringJoiner(", ");
        prefixes.forEach(
                (prefix, limit) -> answered.add(fillIn ? prefix + "1-1" : "up to " + prefix + limit + "-" + limit));
        aliases.keySet().forEach(alias -> answered.add(alias.toString()));
        return answered.toString();
    }

    private Optional<Kind> flood(Callsign field) {
        String base = field.base();
        int role = base.charAt(base.length() - 1) - '0';
        int hops = field.ssid();
        Integer limit = prefixes.get(base.substring(0, base.length() - 1));
        if (limit == null || role < 1 || role > MAX_HOPS || hops < 1) {
            return Optional.empty();
        }
        if (Math.max(role, hops) > (fillIn ? 1 : limit)) {
            return trap && !fillIn ? Optional.of(Kind.LAST_HOP) : Optional.empty();
        }
        return Optional.of(hops == 1 ? Kind.LAST_HOP : Kind.MORE_HOPS);
    }
}
