package radio.trellis.mailgateway.internal;

import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import radio.trellis.api.common.Endpoint;
import radio.trellis.api.connection.AllowList;
import radio.trellis.mailgateway.internal.mime.Addresses;

/**
 * The {@code [mail-gateway]} section.
 *
 * @param home what the names of files are relative to
 * @param senders the stations that may send to the internet; with none, the node's users
 * @param acceptFrom the internet addresses whose mail is fetched
 */
public record Settings(
        Optional<Endpoint> smtp,
        Optional<Endpoint> pop3,
        AllowList allow,
        Addresses addresses,
        Path home,
        Optional<Path> certificate,
        List<String> senders,
        boolean internetToRadio,
        List<String> acceptFrom) {
    static final String DOMAIN = "radio.invalid";

    /** No server, and nothing fetched. */
    public static Settings defaults() {
        return new Settings(
                Optional.empty(),
                Optional.empty(),
                AllowList.parse(List.of()),
                new Addresses(DOMAIN),
                Path.of(""),
                Optional.empty(),
                List.of(),
                false,
                List.of());
    }

    /** Whether an access list has a name. An item may start or end with {@code *}. */
    public static boolean lists(List<String> items, String name) {
        String text = name.toLowerCase(Locale.ROOT);
        return items.stream()
                .map(item -> item.toLowerCase(Locale.ROOT))
                .anyMatch(item -> item.equals(text)
                        || (item.startsWith("*") && text.endsWith(item.substring(1)))
                        || (item.endsWith("*") && text.startsWith(item.substring(0, item.length() - 1))));
    }
}
