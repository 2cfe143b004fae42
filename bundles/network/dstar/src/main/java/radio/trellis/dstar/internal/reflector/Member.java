package radio.trellis.dstar.internal.reflector;

import java.util.Locale;
import radio.trellis.dstar.internal.wire.Calls;

/** An enrolled gateway with the modules it may register, or a federated reflector, as {@code members} lists it. */
public record Member(String call, String modules, String digest) {
    /** In place of the modules, for a reflector. */
    public static final String REFLECTOR = "reflector";

    public static Member parse(String item) {
        String[] parts = item.strip().split("\\s*:\\s*", -1);
        if (parts.length != 3 || !parts[2].matches("[0-9A-Fa-f]{32}")) {
            throw new IllegalArgumentException("a member is CALL:MODULES:DIGEST, as dstar:enrol writes it");
        }
        return of(parts[0], parts[1], parts[2].toLowerCase(Locale.ROOT));
    }

    public static Member of(String call, String modules, String digest) {
        if (modules.equalsIgnoreCase(REFLECTOR)) {
            return new Member(Calls.parse(call), REFLECTOR, digest);
        }
        if (!modules.matches("[A-FH-Za-fh-z]{1,8}")) {
            throw new IllegalArgumentException(
                    "'" + modules + "' is neither module letters, such as BC, nor 'reflector'");
        }
        return new Member(Calls.parse(call), modules.toUpperCase(Locale.ROOT), digest);
    }

    boolean isReflector() {
        return modules.equals(REFLECTOR);
    }

    public String item() {
        return call + ":" + modules + ":" + digest;
    }
}
