package radio.trellis.telnet.internal.user;

import java.util.Map;
import java.util.TreeMap;
import org.apache.felix.service.command.Descriptor;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.config.ConfigFile;
import radio.trellis.api.text.Table;
import radio.trellis.api.user.Levels;
import radio.trellis.api.user.Users;

/** The {@code user:} commands. Each change is written to trellis.conf. */
@Component(
        service = UserCommands.class,
        property = {
            "osgi.command.scope=user",
            "osgi.command.function=add",
            "osgi.command.function=level",
            "osgi.command.function=list",
            "osgi.command.function=password",
            "osgi.command.function=remove"
        })
public final class UserCommands {
    private static final String CALL = "the user's callsign";
    private static final String LEVEL = "0 may look, 8 may connect onward, 255 is the sysop";
    private static final String PASSWORD = "only its hash is kept";
    private static final int MAX_PASSWORD = 128;

    private final Users users;
    private final ConfigFile file;

    @Activate
    public UserCommands(@Reference Users users, @Reference ConfigFile file) {
        this.users = users;
        this.file = file;
    }

    @Descriptor("Show the users")
    public Table list() {
        Table table = new Table("Call", "Level", "Password");
        users.all()
                .forEach(user -> table.add(
                        user.call(), user.level(), user.plainPassword().isPresent() ? "plain" : "hashed"));
        return table;
    }

    @Descriptor("Add a user with a random password, which is shown once")
    public String add(@Descriptor(CALL) String call) {
        String password = Passwords.invent();
        return add(call, password) + " The password is " + password;
    }

    @Descriptor("Add a user")
    public String add(@Descriptor(CALL) String call, @Descriptor(PASSWORD) String password) {
        return create(call, Map.of("password", hash(password)));
    }

    @Descriptor("Add a user with a security level")
    public String add(
            @Descriptor(CALL) String call, @Descriptor(PASSWORD) String password, @Descriptor(LEVEL) String level) {
        return create(call, new TreeMap<>(Map.of("password", hash(password), "level", checked(level))));
    }

    @Descriptor("Give a user a random password, which is shown once")
    public String password(@Descriptor(CALL) String call) {
        String password = Passwords.invent();
        return password(call, password) + " It is " + password;
    }

    @Descriptor("Change a user's password")
    public String password(@Descriptor(CALL) String call, @Descriptor(PASSWORD) String password) {
        Callsign user = existing(call);
        file.set(heading(user), Map.of("password", hash(password))).orThrow();
        return "Changed the password of " + user + ".";
    }

    @Descriptor("Change a user's security level, from their next login")
    public String level(@Descriptor(CALL) String call, @Descriptor(LEVEL) String level) {
        Callsign user = existing(call);
        file.set(heading(user), Map.of("level", checked(level))).orThrow();
        return user + " has level " + level + ".";
    }

    @Descriptor("Remove a user")
    public String remove(@Descriptor(CALL) String call) {
        Callsign user = existing(call);
        file.remove(heading(user)).orThrow();
        return "Removed " + user + ".";
    }

    private String create(String call, Map<String, String> keys) {
        Callsign user = Callsign.parse(call);
        if (exists(user)) {
            throw new IllegalArgumentException(user + " is a user already; see user:password and user:level");
        }
        file.set(heading(user), keys).orThrow();
        return "Added " + user + ".";
    }

    private Callsign existing(String call) {
        Callsign user = Callsign.parse(call);
        if (!exists(user)) {
            throw new IllegalArgumentException("there is no user " + user + "; user:list shows them");
        }
        return user;
    }

    private boolean exists(Callsign call) {
        return users.find(call).filter(user -> user.call().equals(call)).isPresent();
    }

    private static String heading(Callsign user) {
        return "user " + user;
    }

    private static String checked(String level) {
        if (!level.matches("\\d{1,3}") || Integer.parseInt(level) > Levels.SYSOP) {
            throw new IllegalArgumentException("a level is a number from 0 to 255");
        }
        return level;
    }

    private static String hash(String password) {
        if (password.isEmpty()
                || password.length() > MAX_PASSWORD
                || password.chars().anyMatch(Character::isISOControl)) {
            throw new IllegalArgumentException(
                    "a password has from 1 to " + MAX_PASSWORD + " characters, all printable");
        }
        return Passwords.hash(password);
    }
}
