package radio.trellis.api.mail;

import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.text.AirText;

/**
 * Who a message is from or for.
 *
 * <pre>
 * N0USR    SHELTER-1                    a station, or a tactical name
 * N0USR&#64;N0BBS.#TST.USA.NOAM   ALL&#64;WW    the same at a BBS, or a bulletin's category and area
 * WL2K:N0USR    N0USR&#64;winlink.org      through Winlink
 * SMTP:ann&#64;example.org                  on the internet
 * WL2K:ann&#64;example.org                  on the internet, through Winlink
 * </pre>
 *
 * @param at what follows the {@code @}, or empty text. Radio addresses are in capitals, domains in lower case
 */
public record MailAddress(Realm realm, String name, String at) {
    /** Any station may call, so a hidden node's alias must do as a name. */
    private static final Pattern RADIO_NAME = Pattern.compile("#?[A-Z0-9][A-Z0-9_/-]{0,23}");

    private static final Pattern RADIO_AT = Pattern.compile("([A-Z0-9#][A-Z0-9#._-]{0,63})?");
    private static final Pattern INTERNET_NAME = Pattern.compile("[A-Za-z0-9!#$%&'*+/=?^_`{|}~.-]{1,64}");
    private static final Pattern DOMAIN = Pattern.compile("[a-z0-9][a-z0-9.-]{0,188}");
    private static final Pattern CALL_WITH_SSID = Pattern.compile("([A-Z0-9]*[0-9][A-Z0-9]*[A-Z])-\\d{1,2}");
    private static final Pattern HIERARCHICAL = Pattern.compile(
            "[^.]*|.*#.*|[A-Z]{1,2}[0-9][A-Z]{1,4}(-\\d+)?\\..*\\.[A-Z]{3,}|.*\\.(NOAM|SOAM|CEAM|CARB|EURO|MDLE|AFRC|AUNZ|OC|WW)");

    public enum Realm {
        RADIO,
        WINLINK,
        INTERNET
    }

    public MailAddress {
        boolean internet = realm == Realm.INTERNET || (realm == Realm.WINLINK && !at.isEmpty());
        name = internet ? name : name.toUpperCase(Locale.ROOT);
        at = internet ? at.toLowerCase(Locale.ROOT) : at.toUpperCase(Locale.ROOT);
        if (!(internet ? INTERNET_NAME : RADIO_NAME).matcher(name).matches()
                || !(internet ? DOMAIN : RADIO_AT).matcher(at).matches()) {
            throw new IllegalArgumentException("'" + AirText.display(at.isEmpty() ? name : name + "@" + at)
                    + "' is not a mail address such as N0USR, N0USR@N0BBS, WL2K:N0USR or SMTP:ann@example.org");
        }
    }

    public static MailAddress of(Callsign call) {
        return radio(call.toString(), "");
    }

    public static MailAddress radio(String name, String at) {
        return new MailAddress(Realm.RADIO, name, at);
    }

    /**
     * Reads any of the forms above, and what {@link #toString()} writes. With no prefix, what follows the {@code @} is
     * a BBS if it has no dot, has a {@code #}, is a callsign with two or more further parts, or ends in a continent.
     * {@code BBS:} forces that.
     *
     * @throws IllegalArgumentException saying what an address looks like
     */
    public static MailAddress parse(String text) {
        int colon = text.indexOf(':');
        String prefix = text.substring(0, colon + 1).strip().toUpperCase(Locale.ROOT);
        String[] parts = text.substring(colon + 1).split("@", 2);
        String name = parts[0].strip();
        String at = parts.length > 1 ? parts[1].strip() : "";
        // What is marked as e-mail stays so: anybody can write N0USR@winlink.org in a From header.
        if (at.equalsIgnoreCase("winlink.org") && !prefix.equals("SMTP:")) {
            return new MailAddress(Realm.WINLINK, name, "");
        }
        return switch (prefix) {
            case "" -> new MailAddress(looksLikeBbs(at) ? Realm.RADIO : Realm.INTERNET, name, at);
            case "BBS:" -> radio(name, at);
            case "WL2K:" -> new MailAddress(Realm.WINLINK, name, at);
            case "SMTP:" -> new MailAddress(Realm.INTERNET, name, at);
            default -> radio(text, "");
        };
    }

    /** Whether it ends on the internet, directly or through Winlink. */
    public boolean isInternet() {
        return realm == Realm.INTERNET || (realm == Realm.WINLINK && !at.isEmpty());
    }

    /** The mailbox of its owner: the name, less a callsign's SSID. For an internet address, all of it. */
    public String mailbox() {
        if (isInternet()) {
            return (name + "@" + at).toLowerCase(Locale.ROOT);
        }
        Matcher call = CALL_WITH_SSID.matcher(name);
        return call.matches() ? call.group(1) : name;
    }

    @Override
    public String toString() {
        String prefix = switch (realm) {
            case RADIO -> looksLikeBbs(at) ? "" : "BBS:";
            case WINLINK -> "WL2K:";
            case INTERNET -> "SMTP:";
        };
        return prefix + name + (at.isEmpty() ? "" : "@" + at);
    }

    private static boolean looksLikeBbs(String at) {
        return HIERARCHICAL.matcher(at.toUpperCase(Locale.ROOT)).matches();
    }
}
