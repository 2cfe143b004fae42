package radio.trellis.telnet.internal.user;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.component.annotations.ReferenceCardinality;
import org.osgi.service.component.annotations.ReferencePolicy;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.user.User;
import radio.trellis.api.user.Users;

/** Every user. It stays while users come and go, so that those who use it are not restarted. */
@Component
public final class Directory implements Users {
    private final List<User> users = new CopyOnWriteArrayList<>();

    @Reference(cardinality = ReferenceCardinality.MULTIPLE, policy = ReferencePolicy.DYNAMIC, unbind = "remove")
    public void add(User user) {
        users.add(user);
    }

    public void remove(User user) {
        users.remove(user);
    }

    @Override
    public Optional<User> find(Callsign call) {
        return exactly(call).or(() -> exactly(call.withSsid(0)));
    }

    @Override
    public List<User> all() {
        return users.stream().sorted(Comparator.comparing(User::call)).toList();
    }

    @Override
    public Optional<User> authenticate(Callsign call, String password) {
        Optional<User> user = find(call);
        if (user.isEmpty()) {
            Passwords.hash(password);
        }
        return user.filter(known -> known.hasPassword(password));
    }

    private Optional<User> exactly(Callsign call) {
        return users.stream().filter(user -> user.call().equals(call)).findFirst();
    }
}
