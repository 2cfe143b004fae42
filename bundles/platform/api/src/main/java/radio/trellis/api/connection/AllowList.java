package radio.trellis.api.connection;

import java.math.BigInteger;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import radio.trellis.api.common.Endpoint;
import radio.trellis.api.config.Section;

/**
 * The {@code allow} key of a listener: internet addresses and networks such as {@code 192.168.1.0/24}. Loopback is
 * always let in. Host names are not taken, since whoever answers the look-up would then choose who gets in.
 */
public final class AllowList {
    private static final String OCTET = "(?:25[0-5]|2[0-4]\\d|1\\d\\d|[1-9]?\\d)";
    private static final Pattern ENTRY = Pattern.compile(
            "(" + OCTET + "(?:\\." + OCTET + "){3}|[0-9A-Fa-f]*:[0-9A-Fa-f:.]+)(?:%\\w+)?(?:/(\\d{1,3}))?");

    private record Range(int addressBits, int hostBits, BigInteger network) {
        boolean contains(Range single) {
            return addressBits == single.addressBits
                    && single.network.shiftRight(hostBits).equals(network);
        }
    }

    private final List<Range> ranges;

    private AllowList(List<Range> ranges) {
        this.ranges = ranges;
    }

    /**
     * Reads the items of the list.
     *
     * @throws IllegalArgumentException naming the first item that is no address or network
     */
    public static AllowList parse(List<String> items) {
        return new AllowList(items.stream().map(AllowList::range).toList());
    }

    /**
     * For a {@code SectionCheck}: rejects a bad {@code allow} list, and a {@code listen} address beyond loopback with
     * neither such a list nor a login.
     */
    public static void check(Section section, boolean hasLogin) {
        try {
            boolean open = parse(section.list("allow")).isEmpty() && !hasLogin;
            if (open
                    && !section.value("listen")
                            .map(Endpoint::parse)
                            .map(Endpoint::isLoopback)
                            .orElse(true)) {
                section.reject(
                        "listen",
                        "anybody who can reach this address could use the node; add a list such as "
                                + "'allow = 192.168.1.0/24', or listen on 127.0.0.1");
            }
        } catch (IllegalArgumentException e) {
            section.reject("allow", String.valueOf(e.getMessage()));
        }
    }

    public boolean isEmpty() {
        return ranges.isEmpty();
    }

    /** Whether the peer of a {@code tcp:} connection is on loopback or in the list. */
    public boolean admits(Address peer) {
        Endpoint caller = Endpoint.parse(peer.target());
        return caller.isLoopback() || ranges.stream().anyMatch(range -> range.contains(range(caller.host())));
    }

    private static Range range(String item) {
        String problem = "'" + item + "' is not an address such as 192.168.1.20 or a network such as 192.168.1.0/24";
        Matcher entry = ENTRY.matcher(item.strip());
        if (!entry.matches()) {
            throw new IllegalArgumentException(problem);
        }
        byte[] address;
        try {
            // Only literals get this far, so nothing is looked up.
            address = InetAddress.getAllByName(entry.group(1))[0].getAddress();
        } catch (UnknownHostException e) {
            throw new IllegalArgumentException(problem, e);
        }
        int bits = address.length * Byte.SIZE;
        int hostBits = entry.group(2) == null ? 0 : bits - Integer.parseInt(entry.group(2));
        if (hostBits < 0) {
            throw new IllegalArgumentException(problem);
        }
        return new Range(bits, hostBits, new BigInteger(1, address).shiftRight(hostBits));
    }
}
