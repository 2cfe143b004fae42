package radio.trellis.dstar.internal.osgi;

import java.net.InetSocketAddress;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import radio.trellis.api.common.Endpoint;
import radio.trellis.api.config.Section;
import radio.trellis.dstar.internal.wire.Addresses;
import radio.trellis.dstar.internal.wire.Calls;

/** Reads the items of the sections' lists. Each method throws IllegalArgumentException with a message for the sysop. */
final class Items {
    private Items() {}

    static Set<String> calls(String[] items) {
        return Stream.of(items).map(Calls::parse).collect(Collectors.toSet());
    }

    static Set<Character> modules(String[] items) {
        return Stream.of(items).map(Calls::parseModule).collect(Collectors.toSet());
    }

    static <K, V> Map<K, V> map(String[] items, Function<String, Map.Entry<K, V>> read) {
        return Stream.of(items)
                .map(read)
                .collect(Collectors.toMap(
                        Map.Entry::getKey, Map.Entry::getValue, (first, second) -> second, LinkedHashMap::new));
    }

    static Map.Entry<Character, InetSocketAddress> repeater(String item) {
        Matcher parts = parts(item, "(.+)@(.+)", "MODULE@address:port, such as B@127.0.0.1:20011");
        return Map.entry(Calls.parseModule(parts.group(1)), Addresses.parse(parts.group(2)));
    }

    static Map.Entry<String, Endpoint> host(String item) {
        Matcher parts = parts(item, "(.+)@(.+)", "NAME@host:port, such as XRF999@127.0.0.1:30001");
        return Map.entry(Calls.parse(parts.group(1)), Endpoint.parse(parts.group(2)));
    }

    static Map.Entry<Character, String> link(String item) {
        Matcher parts = parts(item, "(\\w)\\s*:\\s*(\\w+)\\s+(\\w)", "MODULE:NAME MODULE, such as B:XRF999 A");
        return Map.entry(
                Calls.parseModule(parts.group(1)),
                Calls.field(Calls.parse(parts.group(2)), Calls.parseModule(parts.group(3))));
    }

    private static Matcher parts(String item, String pattern, String form) {
        Matcher parts = Pattern.compile(pattern).matcher(item.strip());
        if (!parts.matches()) {
            throw new IllegalArgumentException("'" + item + "' is not " + form);
        }
        return parts;
    }

    /** Rejects each item of a key that cannot be read. */
    static void check(Section section, String key, Consumer<String> read) {
        for (String item : section.list(key)) {
            try {
                read.accept(item);
            } catch (IllegalArgumentException e) {
                section.reject(key, String.valueOf(e.getMessage()));
            }
        }
    }
}
