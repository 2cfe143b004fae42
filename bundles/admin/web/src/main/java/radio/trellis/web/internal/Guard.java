package radio.trellis.web.internal;

import java.net.InetAddress;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;

/** Keeps other sites' pages away from the node, even when the sysop's own browser runs them. */
final class Guard {
    private static final Pattern PORT = Pattern.compile(":\\d{1,5}$");
    private static final Pattern UNSPOOFABLE = Pattern.compile("localhost|\\d{1,3}(\\.\\d{1,3}){3}|\\[[0-9a-f:.]+]");

    private final List<String> hosts;

    Guard(List<String> hosts) {
        this.hosts = List.copyOf(hosts);
    }

    /**
     * Refuses a name that the sysop has not listed, since its owner could point it at this node (DNS rebinding); and
     * whatever a page from elsewhere asks for.
     */
    void check(String host, Optional<String> origin) {
        String name = PORT.matcher(host.toLowerCase(Locale.ROOT)).replaceFirst("");
        if (!UNSPOOFABLE.matcher(name).matches() && hosts.stream().noneMatch(name::equalsIgnoreCase)) {
            throw new Refusal(421, "This node does not answer to that name. Its sysop can add it to hosts in [web].");
        }
        if (origin.filter(site -> !site.equalsIgnoreCase("http://" + host) && !site.equalsIgnoreCase("https://" + host))
                .isPresent()) {
            throw new Refusal(403, "Requests from other sites are refused.");
        }
    }

    /**
     * Whether a password is safe on the way here. A proxy on this machine looks like loopback, so it has to say
     * that its own client used TLS.
     */
    static boolean isPrivate(boolean tls, InetAddress client, Optional<String> forwardedProtocol) {
        return tls
                || (client.isLoopbackAddress()
                        && forwardedProtocol.orElse("https").equalsIgnoreCase("https"));
    }
}
