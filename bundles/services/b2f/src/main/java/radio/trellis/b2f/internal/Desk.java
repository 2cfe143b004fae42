package radio.trellis.b2f.internal;

import java.time.Duration;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import radio.trellis.api.mail.Mail;
import radio.trellis.api.service.Scope;
import radio.trellis.api.user.Throttle;
import radio.trellis.api.user.Users;

/** What the sessions share. */
final class Desk {
    /** The memory for messages in transit. Past it, further ones wait for another call. */
    private static final long MAX_HELD_BYTES = 4 << 20;

    /** Every session may move this much, however busy the others are. */
    private static final int SMALL = 16 * 1024;

    private static final int MAX_REFUSALS = 256;
    private static final Duration REFUSAL_LIFE = Duration.ofHours(6);

    private record Refusal(String reason, long until) {}

    private final Scope scope;
    private final Settings settings;
    private final Mail mail;
    private final Users users;
    private final Set<Session> sessions = new LinkedHashSet<>();
    private final Map<String, Refusal> refusals = new LinkedHashMap<>();
    private final Throttle guesses = new Throttle(10, Duration.ofMinutes(1));

    Desk(Scope scope, Settings settings, Mail mail, Users users) {
        this.scope = scope;
        this.settings = settings;
        this.mail = mail;
        this.users = users;
    }

    Scope scope() {
        return scope;
    }

    Settings settings() {
        return settings;
    }

    Mail mail() {
        return mail;
    }

    Users users() {
        return users;
    }

    Throttle guesses() {
        return guesses;
    }

    Collection<Session> sessions() {
        return sessions;
    }

    void add(Session session) {
        sessions.add(session);
        scope.counter("sessions").set(sessions.size());
    }

    void remove(Session session) {
        sessions.remove(session);
        scope.counter("sessions").set(sessions.size());
    }

    /** Whether a session may hold a message of this size. One that is over the whole allowance may move alone. */
    boolean hasRoom(Session asking, long bytes) {
        if (bytes <= SMALL) {
            return true;
        }
        long others = sessions.stream()
                .filter(session -> !session.equals(asking))
                .mapToLong(Session::heldBytes)
                .filter(held -> held > 2 * SMALL)
                .sum();
        return others == 0 || others + bytes <= MAX_HELD_BYTES;
    }

    /** A refusal ends a session. Remembering it lets the sender's other mail through on the next call. */
    void refused(String key, String reason) {
        refusals.put(key, new Refusal(reason, scope.now() + REFUSAL_LIFE.toNanos()));
        if (refusals.size() > MAX_REFUSALS) {
            refusals.remove(refusals.keySet().iterator().next());
        }
    }

    Optional<String> refusal(String key) {
        return Optional.ofNullable(refusals.get(key))
                .filter(refusal -> refusal.until() > scope.now())
                .map(Refusal::reason);
    }
}
