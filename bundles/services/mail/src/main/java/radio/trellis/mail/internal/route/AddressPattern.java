package radio.trellis.mail.internal.route;

import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import radio.trellis.api.mail.MailAddress;

/**
 * Addresses, with {@code *} for any text and {@code ?} for one character.
 *
 * <pre>
 * N0USR   N1*      a name with no BBS
 * &#64;N0BBS  &#64;#TST    any name, at an address with that part
 * 06*&#64;NTS*         both
 * *                every radio address
 * WL2K:*   SMTP:*&#64;example.org
 * </pre>
 */
public final class AddressPattern {
    /** The score of an address that does not match. */
    public static final int NO_MATCH = -1;

    private static final Pattern TYPED = Pattern.compile("(?:(WL2K|SMTP):)?([A-Z0-9*?#._+/-]*)(?:@([A-Z0-9*?#._-]+))?");
    private static final int MAX_LENGTH = 128;
    private static final int MAX_PARTS = 64;

    private final MailAddress.Realm realm;
    private final String name;
    private final String at;
    private final int literals;

    private AddressPattern(MailAddress.Realm realm, String name, String at) {
        this.realm = realm;
        this.name = name.isEmpty() ? "*" : name;
        this.at = at;
        this.literals = (name + at).replaceAll("[*?]", "").length();
    }

    /** @throws IllegalArgumentException saying what a pattern looks like */
    public static AddressPattern parse(String text) {
        Matcher typed = TYPED.matcher(text.strip().toUpperCase(Locale.ROOT));
        if (text.isBlank() || text.length() > MAX_LENGTH || !typed.matches()) {
            throw new IllegalArgumentException(
                    "'" + text + "' is not a pattern such as N0USR, N1*, @N0BBS, @#TST, WL2K:* or SMTP:*@example.org");
        }
        MailAddress.Realm realm = switch (Objects.requireNonNullElse(typed.group(1), "")) {
            case "WL2K" -> MailAddress.Realm.WINLINK;
            case "SMTP" -> MailAddress.Realm.INTERNET;
            default -> MailAddress.Realm.RADIO;
        };
        return new AddressPattern(realm, typed.group(2), Objects.requireNonNullElse(typed.group(3), ""));
    }

    public static List<AddressPattern> parseAll(List<String> texts) {
        return texts.stream().map(AddressPattern::parse).toList();
    }

    public static int best(List<AddressPattern> patterns, MailAddress address) {
        return patterns.stream()
                .mapToInt(pattern -> pattern.score(address))
                .max()
                .orElse(NO_MATCH);
    }

    /** Higher for a closer match: a part further left in a hierarchical address, then more characters spelled out. */
    public int score(MailAddress address) {
        boolean named = matches(name, address.name()) || (!address.isInternet() && matches(name, address.mailbox()));
        if (address.realm() != realm || !named) {
            return NO_MATCH;
        }
        if (at.isEmpty()) {
            return address.at().isEmpty() || name.equals("*") ? literals : NO_MATCH;
        }
        if (realm != MailAddress.Realm.RADIO) {
            return !address.at().isEmpty() && matches(at, address.at()) ? literals : NO_MATCH;
        }
        List<String> parts =
                address.at().isEmpty() ? List.of() : List.of(address.at().split("\\.", -1));
        for (int i = 0; i < parts.size(); i++) {
            if (matches(at, parts.get(i))
                    || matches(at, Provenance.station(parts.get(i)))
                    || matches(at, String.join(".", parts.subList(i, parts.size())))) {
                return (at.equals("*") ? 1 : (MAX_PARTS - i) * MAX_LENGTH) + literals;
            }
        }
        return NO_MATCH;
    }

    /** Goes back only to the latest star, so no pattern can be made slow. */
    private static boolean matches(String pattern, String typed) {
        String text = typed.toUpperCase(Locale.ROOT);
        int next = 0;
        int afterStar = -1;
        int starEnd = 0;
        for (int i = 0; i < text.length(); ) {
            char wanted = next < pattern.length() ? pattern.charAt(next) : 0;
            if (wanted == '*') {
                afterStar = ++next;
                starEnd = i;
            } else if (wanted == '?' || wanted == text.charAt(i)) {
                next++;
                i++;
            } else if (afterStar >= 0) {
                next = afterStar;
                i = ++starEnd;
            } else {
                return false;
            }
        }
        return pattern.substring(next).chars().allMatch(character -> character == '*');
    }
}
