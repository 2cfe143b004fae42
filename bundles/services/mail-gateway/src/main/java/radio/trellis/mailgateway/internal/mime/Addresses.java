package radio.trellis.mailgateway.internal.mime;

import java.util.Optional;
import radio.trellis.api.mail.MailAddress;

/**
 * Radio addresses as an e-mail program needs them.
 *
 * <pre>
 * N0USR                   N0USR&#64;DOMAIN
 * N0USR&#64;N0BBS.#TST.USA    N0USR%N0BBS.#TST.USA&#64;DOMAIN
 * WL2K:N0USR              N0USR&#64;winlink.org
 * WL2K:ann&#64;example.org    ann%example.org&#64;winlink.org
 * </pre>
 */
public record Addresses(String domain) {
    private static final String WINLINK = "winlink.org";

    public String toInternet(MailAddress address) {
        String folded = address.name() + (address.at().isEmpty() ? "" : "%" + address.at());
        return switch (address.realm()) {
            case RADIO -> folded + "@" + domain;
            case WINLINK -> folded + "@" + WINLINK;
            case INTERNET -> address.name() + "@" + address.at();
        };
    }

    /** Empty if it is no address, or none that the store could read back. */
    public Optional<MailAddress> fromInternet(String text) {
        int at = text.lastIndexOf('@');
        String host = at < 0 ? domain : text.substring(at + 1);
        String local = at < 0 ? text : text.substring(0, at);
        int percent = local.lastIndexOf('%');
        String name = percent < 0 ? local : local.substring(0, percent);
        String folded = percent < 0 ? "" : local.substring(percent + 1);
        try {
            if (host.equalsIgnoreCase(domain) || host.equalsIgnoreCase("localhost")) {
                return Optional.of(MailAddress.radio(name, folded));
            }
            return Optional.of(
                    host.equalsIgnoreCase(WINLINK)
                            ? MailAddress.parse(new MailAddress(MailAddress.Realm.WINLINK, name, folded).toString())
                            : MailAddress.parse(text));
        } catch (IllegalArgumentException e) {
            return Optional.empty();
        }
    }
}
