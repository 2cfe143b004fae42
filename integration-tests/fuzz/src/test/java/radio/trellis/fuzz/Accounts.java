package radio.trellis.fuzz;

import java.util.List;
import java.util.Optional;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.user.Levels;
import radio.trellis.api.user.User;
import radio.trellis.api.user.Users;
import radio.trellis.telnet.internal.user.Account;

/** N0USR and the sysop N0OP, whose password is "secret". The node's own directory makes a wrong guess slow. */
final class Accounts implements Users {
    static final Callsign SYSOP = Callsign.parse("N0OP");

    private final List<User> all = List.of(
            new Account(Callsign.parse("N0USR"), "secret", Levels.USER), new Account(SYSOP, "secret", Levels.SYSOP));

    private Accounts() {}

    static Users users() {
        return new Accounts();
    }

    @Override
    public List<User> all() {
        return all;
    }

    @Override
    public Optional<User> find(Callsign call) {
        return all.stream()
                .filter(user -> user.call().base().equals(call.base()))
                .findFirst();
    }

    @Override
    public Optional<User> authenticate(Callsign call, String password) {
        return find(call).filter(user -> user.hasPassword(password));
    }
}
