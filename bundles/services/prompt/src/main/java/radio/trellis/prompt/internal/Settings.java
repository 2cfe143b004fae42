package radio.trellis.prompt.internal;

import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import radio.trellis.api.common.Endpoint;
import radio.trellis.api.connection.Address;
import radio.trellis.api.user.Levels;

/**
 * The {@code [prompt]} section.
 *
 * @param ready the line that asks for a command
 * @param bye the answer to {@code BYE}
 * @param level what a caller has before logging in
 * @param commandLevels levels that replace those of the commands named
 * @param networks the schemes that {@code C} may dial
 * @param hosts where {@code T} may connect, by name in capitals
 */
public record Settings(
        Optional<String> welcome,
        Optional<String> ready,
        Optional<String> bye,
        Duration idle,
        int maxErrors,
        int level,
        Map<String, Integer> commandLevels,
        boolean heardRouting,
        boolean avoidSsid15,
        Set<String> networks,
        Map<String, Endpoint> hosts,
        boolean oneTimeCodes) {
    static final long IDLE_MILLIS = 15 * 60 * 1000;
    static final int MAX_ERRORS = 5;

    /** What leads into this machine or the internet, and so is never a caller's to choose. */
    static final Set<String> CLOSED_SCHEMES = Set.of(Address.TCP, Address.SERIAL, Address.LOCAL);

    public static Settings defaults() {
        return new Settings(
                Optional.empty(),
                Optional.empty(),
                Optional.empty(),
                Duration.ofMillis(IDLE_MILLIS),
                MAX_ERRORS,
                Levels.USER,
                Map.of(),
                true,
                false,
                Set.of("ax25", "netrom", "rose"),
                Map.of(),
                false);
    }

    /** Reads items such as {@code CONNECT:20}. */
    static Map<String, Integer> parseLevels(List<String> items) {
        Map<String, Integer> levels = new TreeMap<>();
        for (String item : items) {
            Matcher typed = Pattern.compile("([\\w?-]+(?: [\\w-]+)?)\\s*:\\s*(\\d{1,3})")
                    .matcher(item.strip());
            if (!typed.matches() || Integer.parseInt(typed.group(2)) > Levels.SYSOP) {
                throw new IllegalArgumentException(
                        "'" + item + "' is not a command and a level from 0 to 255, such as CONNECT:20");
            }
            levels.merge(Words.upper(typed.group(1)), Integer.parseInt(typed.group(2)), Math::max);
        }
        return levels;
    }

    /** Reads items such as {@code DXC@127.0.0.1:7300}. */
    static Map<String, Endpoint> parseHosts(List<String> items) {
        Map<String, Endpoint> hosts = new TreeMap<>();
        for (String item : items) {
            Matcher typed = Pattern.compile("([\\w.-]+)\\s*@(.+)").matcher(item.strip());
            if (!typed.matches()) {
                throw new IllegalArgumentException(
                        "'" + item + "' is not a name and a host, such as DXC@127.0.0.1:7300");
            }
            hosts.put(Words.upper(typed.group(1)), Endpoint.parse(typed.group(2)));
        }
        return hosts;
    }

    static Set<String> parseNetworks(List<String> items) {
        Set<String> networks =
                items.stream().map(item -> item.toLowerCase(Locale.ROOT)).collect(Collectors.toSet());
        if (!Collections.disjoint(networks, CLOSED_SCHEMES)) {
            throw new IllegalArgumentException(
                    "callers may not dial tcp, serial or local; list a host under 'hosts', or add an [application]");
        }
        return networks;
    }
}
