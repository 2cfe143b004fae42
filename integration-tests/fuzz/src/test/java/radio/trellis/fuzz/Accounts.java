package radio.trellis.fuzz;

import radio.trellis.api.common.Callsign;
import radio.trellis.api.user.Levels;
import radio.trellis.api.user.Users;
import radio.trellis.telnet.internal.user.Account;
import radio.trellis.telnet.internal.user.Directory;

/** The one user, N0USR, whose password is "secret". */
final class Accounts {
    private Accounts() {}

    static Users users() {
        Directory users = new Directory();
        users.add(new Account(Callsign.parse("N0USR"), "secret", Levels.USER));
        return users;
    }
}
