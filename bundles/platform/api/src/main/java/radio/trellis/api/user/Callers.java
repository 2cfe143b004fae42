package radio.trellis.api.user;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.config.Section;

/** The stations that have a right: callsigns, of which one with no SSID stands for them all, or {@code *} for anybody. */
public final class Callers {
    public static final Callers NOBODY = parse(List.of());

    private static final String EVERYBODY = "*";

    private final boolean everybody;
    private final Set<Callsign> calls;

    private Callers(boolean everybody, Set<Callsign> calls) {
        this.everybody = everybody;
        this.calls = calls;
    }

    /**
     * Reads the items of a list.
     *
     * @throws IllegalArgumentException naming the first item that is neither a callsign nor {@code *}
     */
    public static Callers parse(List<String> items) {
        return new Callers(
                items.contains(EVERYBODY),
                items.stream()
                        .filter(item -> !item.equals(EVERYBODY))
                        .map(item -> Callsign.tryParse(item)
                                .orElseThrow(() ->
                                        new IllegalArgumentException("'" + item + "' is neither a callsign nor *")))
                        .collect(Collectors.toUnmodifiableSet()));
    }

    /** For a {@code SectionCheck}: rejects a key whose list cannot be read. */
    public static void check(Section section, String key) {
        try {
            parse(section.list(key));
        } catch (IllegalArgumentException e) {
            section.reject(key, String.valueOf(e.getMessage()));
        }
    }

    /** A caller with no callsign is among them only if everybody is. */
    public boolean include(Optional<Callsign> station) {
        return everybody
                || station.filter(call -> calls.contains(call) || calls.contains(call.withSsid(0)))
                        .isPresent();
    }
}
