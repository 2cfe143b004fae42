package radio.trellis.mail.internal.route;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.mail.Letter;
import radio.trellis.api.mail.MailAddress;

/**
 * Where a message has been, and so where it must not go.
 *
 * @param route the route that it came by, or empty text
 * @param stations the BBSes in its R: lines, with spaces between
 * @param shared whether it came by a route with several recipients and no word on which of them are ours
 */
public record Provenance(String route, String stations, boolean shared) {
    public static final Provenance LOCAL = new Provenance("", "", false);

    private static final Pattern BBS = Pattern.compile("@:?([A-Z0-9][A-Z0-9#._-]{0,63})");

    public static Provenance of(Letter letter, String route, List<MailAddress> recipients) {
        String stations = letter.trace().stream()
                .flatMap(line -> bbsOf(line).stream())
                .map(Provenance::station)
                .distinct()
                .collect(Collectors.joining(" "));
        boolean shared = !route.isEmpty() && recipients.size() > 1 && recipients.equals(letter.recipients());
        return new Provenance(route, stations, shared);
    }

    /** The hierarchical address in an R: line, in FBB's form or LinBPQ's. */
    public static Optional<String> bbsOf(String traceLine) {
        Matcher bbs = BBS.matcher(traceLine.toUpperCase(Locale.ROOT));
        return bbs.find() ? Optional.of(bbs.group(1)) : Optional.empty();
    }

    /** The callsign that a hierarchical address starts with, less any SSID. */
    static String station(String hierarchical) {
        return hierarchical.split("[.-]", 2)[0];
    }

    boolean passed(Callsign station) {
        return List.of(stations.split(" ", -1)).contains(station.base());
    }
}
