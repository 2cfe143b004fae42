package radio.trellis.prompt.internal;

import java.util.function.BiConsumer;
import java.util.regex.Pattern;

/**
 * A command of the prompt. Its action throws {@link IllegalArgumentException} to tell the station of a mistake.
 *
 * @param shortest how many letters of the name's last word are enough
 */
record Command(String name, int shortest, int level, String help, BiConsumer<Session, String> action) {
    private static final Pattern NAME = Pattern.compile("(SYS )?[A-Z0-9][A-Z0-9_-]{0,15}");

    static boolean isName(String name) {
        return NAME.matcher(name).matches();
    }

    /** {@code SYS} and a space for a subcommand; else empty. */
    String prefix() {
        return name.substring(0, name.indexOf(' ') + 1);
    }

    String word() {
        return name.substring(prefix().length());
    }

    boolean isAbbreviatedBy(String typed) {
        return typed.length() >= Math.max(1, shortest) && word().startsWith(typed);
    }
}
