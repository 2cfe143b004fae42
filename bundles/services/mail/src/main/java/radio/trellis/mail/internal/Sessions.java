package radio.trellis.mail.internal;

import java.time.Duration;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import radio.trellis.api.service.Scope;
import radio.trellis.api.service.State;
import radio.trellis.mail.internal.route.RouteRule;
import radio.trellis.mail.internal.store.Store;

/** The open exchanges, and so which deliveries are spoken for. Used under the post office's lock. */
final class Sessions {
    /** After an upgrade, an exchange that nobody resumes in this time fails. */
    static final Duration RESUME_WITHIN = Duration.ofMinutes(2);

    private final Object lock;
    private final Scope scope;
    private final Store store;
    private final Sorter sorter;
    private final Intake intake;
    private final Ending ending;
    private final Map<Long, Session> open = new LinkedHashMap<>();
    /** Confirmed while the disk could not record it. Not offered again in this run; in the next, the peer knows it. */
    private final Map<Long, Set<Integer>> withheld = new HashMap<>();

    private long lastId;

    @FunctionalInterface
    interface Ending {
        void ended(Session.Party party, boolean success, String outcome);
    }

    Sessions(Object lock, Scope scope, Store store, Sorter sorter, Intake intake, Ending ending) {
        this.lock = lock;
        this.scope = scope;
        this.store = store;
        this.sorter = sorter;
        this.intake = intake;
        this.ending = ending;
    }

    Object lock() {
        return lock;
    }

    Scope scope() {
        return scope;
    }

    Store store() {
        return store;
    }

    Sorter sorter() {
        return sorter;
    }

    Intake intake() {
        return intake;
    }

    Session begin(Session.Party party) {
        // From the clock, so that an identifier is not used again even if no state was handed over.
        lastId = Math.max(lastId + 1, scope.now());
        Session session = new Session(this, lastId, party);
        open.put(lastId, session);
        return session;
    }

    Optional<Session> find(long id) {
        return Optional.ofNullable(open.get(id));
    }

    List<Session> list() {
        return List.copyOf(open.values());
    }

    /** One that carries a queue of this route. */
    Optional<Session> serving(RouteRule rule) {
        return open.values().stream()
                .filter(session -> !Collections.disjoint(session.party().queues(), rule.queues()))
                .findFirst();
    }

    boolean isOpen(Session session) {
        return open.containsKey(session.id());
    }

    boolean isHeld(long number, int position) {
        return withheld.getOrDefault(number, Set.of()).contains(position)
                || open.values().stream()
                        .anyMatch(session -> session.held(number).contains(position));
    }

    boolean isHeld(long number) {
        return open.values().stream().anyMatch(session -> !session.held(number).isEmpty());
    }

    void withhold(long number, Set<Integer> positions) {
        withheld.computeIfAbsent(number, unused -> new HashSet<>()).addAll(positions);
    }

    void ended(Session session, boolean success, String outcome) {
        open.remove(session.id());
        ending.ended(session.party(), success, outcome);
    }

    /** Fails those that have lapsed, and says when the next will. */
    long lapse() {
        list().stream()
                .filter(session -> session.lapsesAt() <= scope.now())
                .forEach(session -> session.fail("the session went silent"));
        return open.values().stream().mapToLong(Session::lapsesAt).min().orElse(Long.MAX_VALUE);
    }

    /** Hands the exchanges on. From here the old objects do nothing. */
    void saveTo(State state) {
        state.put("last id", lastId).put("exchanges", open.values(), Session::save);
        open.clear();
    }

    void restore(State saved) {
        lastId = saved.getLong("last id");
        for (State part : saved.getList("exchanges")) {
            Session session = Session.restore(this, part);
            session.renew(RESUME_WITHIN);
            open.put(session.id(), session);
        }
    }
}
