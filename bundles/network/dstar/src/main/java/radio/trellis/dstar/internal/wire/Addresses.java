package radio.trellis.dstar.internal.wire;

import java.net.InetSocketAddress;
import java.net.UnknownHostException;
import java.util.regex.Pattern;
import radio.trellis.api.common.Endpoint;

/** UDP addresses as text, with never a name look-up. */
public final class Addresses {
    private static final String OCTET = "(25[0-5]|2[0-4]\\d|1?\\d?\\d)";
    private static final Pattern NUMERIC = Pattern.compile(OCTET + "(\\." + OCTET + "){3}|[0-9a-f]*:.*");

    private Addresses() {}

    public static String format(InetSocketAddress address) {
        return Endpoint.of(address).toString();
    }

    public static InetSocketAddress parse(String text) {
        Endpoint endpoint = Endpoint.parse(text);
        try {
            if (NUMERIC.matcher(endpoint.host()).matches()) {
                return endpoint.resolve();
            }
        } catch (UnknownHostException e) {
            throw new IllegalArgumentException("an address that is damaged", e);
        }
        throw new IllegalArgumentException("an address that is not numeric");
    }
}
