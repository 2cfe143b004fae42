package radio.trellis.api.connection;

import java.util.Collections;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.common.Endpoint;

/**
 * Where to connect or listen, on any network: {@code scheme:target?option=value&option=value}.
 *
 * <pre>
 * ax25:vhf/N0BBS?via=N0DIG,N0TWO    netrom:ALIAS     rose:3100609010/N0BBS
 * tcp:host:8772                     serial:/dev/ttyUSB0?speed=57600
 * call:N0NOD-5                      a callsign of this node, on every network that has callsigns
 * local:NAME                        an application that only this node can reach
 * </pre>
 *
 * <p>When dialling, the option {@code from} gives the calling station; by default it is the node.
 */
public record Address(String scheme, String target, Map<String, String> options) {
    public static final String CALL = "call";
    public static final String LOCAL = "local";
    public static final String TCP = "tcp";
    public static final String SERIAL = "serial";
    public static final String FROM = "from";

    private static final int MAX_LENGTH = 512;
    private static final Pattern TYPED =
            Pattern.compile("([A-Za-z][A-Za-z0-9-]*):([^?\\p{Cntrl}]+)(?:\\?(\\P{Cntrl}*))?");

    public Address {
        scheme = scheme.toLowerCase(Locale.ROOT);
        options = options.isEmpty() ? Map.of() : Collections.unmodifiableMap(new TreeMap<>(options));
    }

    public static Address of(String scheme, String target) {
        return new Address(scheme, target, Map.of());
    }

    public static Address call(Callsign call) {
        return of(CALL, call.toString());
    }

    public static Address local(String name) {
        return of(LOCAL, name);
    }

    public static Address tcp(Endpoint endpoint) {
        return of(TCP, endpoint.toString());
    }

    /**
     * Reads an address. Whether its target makes sense is for its network to say.
     *
     * @throws IllegalArgumentException saying what an address looks like
     */
    public static Address parse(String text) {
        if (text.length() > MAX_LENGTH) {
            throw new IllegalArgumentException("an address has at most " + MAX_LENGTH + " characters");
        }
        Matcher typed = TYPED.matcher(text.strip());
        if (!typed.matches()) {
            throw new IllegalArgumentException(
                    "'" + text + "' is not an address such as ax25:vhf/N0BBS or tcp:127.0.0.1:8772");
        }
        Map<String, String> options = new HashMap<>();
        String query = typed.group(3);
        for (String option : query == null || query.isEmpty() ? new String[0] : query.split("&", -1)) {
            int equals = option.indexOf('=');
            if (equals < 1) {
                throw new IllegalArgumentException("'" + option + "' in '" + text + "' is not option=value");
            }
            options.put(option.substring(0, equals).toLowerCase(Locale.ROOT), option.substring(equals + 1));
        }
        return new Address(typed.group(1), typed.group(2), options);
    }

    /** What comes before the target's last slash: a port, or a ROSE address. */
    public Optional<String> place() {
        int slash = target.lastIndexOf('/');
        return slash < 1 ? Optional.empty() : Optional.of(target.substring(0, slash));
    }

    /** The station that the target names after any slash, if it names one. */
    public Optional<Callsign> callsign() {
        boolean namesNoStation = scheme.equals(TCP) || scheme.equals(SERIAL) || scheme.equals(LOCAL);
        return namesNoStation ? Optional.empty() : Callsign.tryParse(target.substring(target.lastIndexOf('/') + 1));
    }

    public Optional<String> option(String name) {
        return Optional.ofNullable(options.get(name));
    }

    public Address with(String option, Object value) {
        Map<String, String> changed = new HashMap<>(options);
        changed.put(option, value.toString());
        return new Address(scheme, target, changed);
    }

    public Address without(String option) {
        Map<String, String> changed = new HashMap<>(options);
        changed.remove(option);
        return new Address(scheme, target, changed);
    }

    @Override
    public String toString() {
        StringJoiner query = new StringJoiner("&", "?", "").setEmptyValue("");
        options.forEach((name, value) -> query.add(name + "=" + value));
        return scheme + ":" + target + query;
    }
}
