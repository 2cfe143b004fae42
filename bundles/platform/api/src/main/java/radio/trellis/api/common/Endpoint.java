package radio.trellis.api.common;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.UnknownHostException;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** An internet host and port as a sysop writes them: {@code tnc.local:8001} or {@code [::1]:8001}. */
public record Endpoint(String host, int port) {
    private static final String LOOPBACK = "127.0.0.1";
    private static final int MAX_PORT = 65_535;
    private static final Pattern TYPED =
            Pattern.compile("(?:(?:\\[([0-9A-Fa-f:.]+(?:%\\w+)?)]|([\\w.-]+)?):)?(\\d{1,5})");
    private static final Pattern LOOPBACK_HOST = Pattern.compile("localhost|127(\\.\\d{1,3}){3}|::1|(0:){7}1");

    /**
     * Reads {@code host:port}. A port alone means loopback.
     *
     * @throws IllegalArgumentException saying what an endpoint looks like
     */
    public static Endpoint parse(String text) {
        Matcher typed = TYPED.matcher(text.strip());
        int port = typed.matches() ? Integer.parseInt(typed.group(3)) : 0;
        if (port < 1 || port > MAX_PORT) {
            throw new IllegalArgumentException(
                    "'" + text + "' is not host:port with a port from 1 to 65535, such as 127.0.0.1:8001");
        }
        String host = typed.group(1) != null ? typed.group(1) : typed.group(2);
        return new Endpoint(host == null ? LOOPBACK : host.toLowerCase(Locale.ROOT), port);
    }

    public static Endpoint of(InetSocketAddress address) {
        return new Endpoint(address.getAddress().getHostAddress(), address.getPort());
    }

    /** Whether the host is this machine's loopback, judged with no name look-up. */
    public boolean isLoopback() {
        return LOOPBACK_HOST.matcher(host).matches();
    }

    /** Looks the host up afresh. This blocks, so an engine calls it through {@code Scope.offload}. */
    public InetSocketAddress resolve() throws UnknownHostException {
        return new InetSocketAddress(InetAddress.getAllByName(host)[0], port);
    }

    @Override
    public String toString() {
        return (host.contains(":") ? "[" + host + "]" : host) + ":" + port;
    }
}
