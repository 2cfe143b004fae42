package radio.trellis.mailgateway.internal.internet;

import jakarta.mail.Session;
import java.io.IOException;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.Set;
import java.util.stream.Stream;
import radio.trellis.api.common.Endpoint;
import radio.trellis.api.connection.Address;
import radio.trellis.api.mail.MailAddress;
import radio.trellis.api.socket.Tls;
import radio.trellis.mailgateway.internal.Settings;

/**
 * A route's server, and its options.
 *
 * @param trust a file of the certificates to trust in place of the system's
 * @param from the account's own address
 * @param deliverTo who gets fetched mail that names no station
 */
public record Account(
        Endpoint server,
        Security security,
        Optional<String> trust,
        Optional<MailAddress> from,
        Optional<MailAddress> deliverTo) {
    private static final Set<String> OPTIONS = Set.of("tls", "trust", "from", "deliver-to");
    private static final Set<Integer> TLS_PORTS = Set.of(465, 995);
    private static final String PATIENCE_MILLIS = "120000";

    enum Security {
        STARTTLS,
        IMPLICIT,
        NONE
    }

    /** @throws IllegalArgumentException saying what is wrong */
    public static Account of(Optional<Address> address, Map<String, String> options) {
        Endpoint server = address.filter(given -> given.scheme().equals(Address.TCP))
                .map(given -> Endpoint.parse(given.target()))
                .orElseThrow(() -> new IllegalArgumentException("the server's address must be tcp:host:port"));
        options.keySet().stream()
                .filter(name -> !OPTIONS.contains(name))
                .findFirst()
                .ifPresent(name -> {
                    throw new IllegalArgumentException(
                            "'" + name + "' is not an option; they are tls, trust, from and deliver-to");
                });
        String tls = options.getOrDefault("tls", TLS_PORTS.contains(server.port()) ? "implicit" : "starttls");
        Optional<MailAddress> deliverTo =
                Optional.ofNullable(options.get("deliver-to")).map(MailAddress::parse);
        if (deliverTo.filter(MailAddress::isInternet).isPresent()) {
            throw new IllegalArgumentException("deliver-to must be a radio address");
        }
        return new Account(
                server,
                Stream.of(Security.values())
                        .filter(security -> security.name().equalsIgnoreCase(tls))
                        .findFirst()
                        .orElseThrow(() -> new IllegalArgumentException("tls is starttls, implicit or none")),
                Optional.ofNullable(options.get("trust")),
                Optional.ofNullable(options.get("from")).map(text -> MailAddress.parse("SMTP:" + text)),
                deliverTo);
    }

    /** TLS, unless it is switched off, is required and checks the server's name. */
    Session session(String protocol, Settings settings) throws IOException {
        Properties properties = new Properties();
        Map.of(
                        "connectiontimeout",
                        PATIENCE_MILLIS,
                        "timeout",
                        PATIENCE_MILLIS,
                        "writetimeout",
                        PATIENCE_MILLIS,
                        "localhost",
                        settings.addresses().domain(),
                        "ssl.enable",
                        Boolean.toString(security == Security.IMPLICIT),
                        "starttls.enable",
                        Boolean.toString(security == Security.STARTTLS),
                        "starttls.required",
                        Boolean.toString(security == Security.STARTTLS),
                        "ssl.checkserveridentity",
                        "true",
                        "socketFactory.fallback",
                        "false")
                .forEach((key, value) -> properties.setProperty("mail." + protocol + "." + key, value));
        if (trust.isPresent()) {
            properties.put(
                    "mail." + protocol + ".ssl.socketFactory",
                    Tls.trusting(settings.home().resolve(trust.get())).getSocketFactory());
        }
        return Session.getInstance(properties);
    }
}
