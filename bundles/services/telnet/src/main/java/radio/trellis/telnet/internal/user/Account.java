package radio.trellis.telnet.internal.user;

import java.util.Optional;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.user.User;

/** A user. Not a record, whose text would show the password. */
public class Account implements User {
    private final Callsign call;
    private final String stored;
    private final int level;

    /** {@code stored} is the password or its hash. */
    public Account(Callsign call, String stored, int level) {
        this.call = call;
        this.stored = stored;
        this.level = level;
    }

    @Override
    public Callsign call() {
        return call;
    }

    @Override
    public int level() {
        return level;
    }

    @Override
    public boolean hasPassword(String password) {
        return Passwords.matches(stored, password);
    }

    @Override
    public Optional<String> plainPassword() {
        return Passwords.isHash(stored) ? Optional.empty() : Optional.of(stored);
    }
}
