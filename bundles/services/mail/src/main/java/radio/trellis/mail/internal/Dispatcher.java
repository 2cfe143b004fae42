package radio.trellis.mail.internal;

import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.mail.Delivery;
import radio.trellis.api.mail.Entry;
import radio.trellis.api.mail.MailAddress;
import radio.trellis.api.mail.Route;
import radio.trellis.api.mail.RouteStatus;
import radio.trellis.api.mail.Transport;
import radio.trellis.api.service.Scope;
import radio.trellis.api.service.State;
import radio.trellis.api.time.Durations;
import radio.trellis.mail.internal.route.RouteRule;
import radio.trellis.mail.internal.store.Store;

/** Has routes called when they are due. Used under the post office's lock. */
final class Dispatcher {
    /** The date may jump, so a route outside its hours is looked at again this soon. */
    private static final Duration HOURS_RECHECK = Duration.ofMinutes(15);

    private final Scope scope;
    private final Store store;
    private final Sorter sorter;
    private final Sessions sessions;
    private final Map<String, Transport> transports = new HashMap<>();
    private final Map<String, Timetable> timetables = new HashMap<>();

    record Call(Transport transport, Route route, Session session) {}

    record Progress(String text, boolean ended, boolean failed) {}

    Dispatcher(Scope scope, Store store, Sorter sorter, Sessions sessions) {
        this.scope = scope;
        this.store = store;
        this.sorter = sorter;
        this.sessions = sessions;
    }

    void add(String protocol, Transport transport) {
        transports.put(protocol, transport);
    }

    /** A call that was on its way to the transport is lost with it, so its successor must resume what it has. */
    void remove(String protocol, Transport transport) {
        if (transports.remove(protocol, transport)) {
            sessions.list().stream()
                    .filter(session -> session.party().called())
                    .filter(session -> session.route()
                            .filter(route -> route.protocol().equals(protocol))
                            .isPresent())
                    .forEach(session -> session.renew(Sessions.RESUME_WITHIN));
        }
    }

    /** Begins the exchanges that are due, and adds them to {@code calls}. Returns when to ask again. */
    long dispatch(List<Call> calls) {
        long next = Timetable.NEVER;
        for (RouteRule rule : routes()) {
            long due = due(rule);
            if (due <= scope.now()) {
                timetable(rule.name()).began();
                Session session =
                        sessions.begin(new Session.Party(rule.name(), rule.name(), rule.queues(), List.of(), true));
                calls.add(new Call(transport(rule).orElseThrow(), rule.route(), session));
            } else {
                next = Math.min(next, due);
            }
        }
        return next;
    }

    Session answer(String protocol, MailAddress peer, List<MailAddress> mailboxes) {
        List<RouteRule> theirs = routes().stream()
                .filter(rule ->
                        rule.route().protocol().equals(protocol) && !peer.isInternet() && rule.hasPeer(peer.name()))
                .toList();
        return sessions.begin(new Session.Party(
                peer.toString(),
                theirs.isEmpty() ? "" : theirs.get(0).name(),
                theirs.stream()
                        .flatMap(rule -> rule.queues().stream())
                        .distinct()
                        .toList(),
                mailboxes.stream().map(MailAddress::mailbox).distinct().toList(),
                false));
    }

    void ended(Session.Party party, boolean success, String outcome) {
        if (!party.route().isEmpty()) {
            timetable(party.route()).ended(scope.now(), success, hasMail(party.queues()), outcome);
        }
    }

    void stored(Entry entry) {
        for (Delivery delivery : entry.deliveries()) {
            routes().stream()
                    .filter(rule -> rule.queues().contains(delivery.route()))
                    .forEach(rule -> timetable(rule.name()).mailQueued());
        }
    }

    /** Returns whether a call may now be due. */
    boolean heard(Callsign station) {
        boolean woken = false;
        for (RouteRule rule : routes()) {
            if (rule.hasPeer(station.base())) {
                woken |= timetable(rule.name()).heard(scope.now(), () -> hasMail(rule.queues()));
            }
        }
        return woken;
    }

    void force(String name) {
        RouteRule rule = named(name);
        if (transport(rule).isEmpty()) {
            throw new IllegalArgumentException(rule.name() + " cannot be called: " + whyNoTransport(rule));
        }
        timetable(rule.name()).force();
    }

    Progress progress(String name) {
        RouteRule rule = named(name);
        Timetable timetable = timetable(rule.name());
        return sessionOf(rule)
                .map(Session::progress)
                .or(() -> timetable.isForced() ? Optional.of("waiting for its turn") : Optional.empty())
                .map(text -> new Progress(text, false, false))
                .orElseGet(() -> new Progress(timetable.outcome(), true, timetable.isFailing()));
    }

    RouteStatus status(RouteRule rule) {
        Optional<Session> session = sessionOf(rule);
        String state = timetable(rule.name()).outcome();
        long due = due(rule);
        if (transport(rule).isEmpty()) {
            state += "; " + whyNoTransport(rule);
        } else if (due != Timetable.NEVER) {
            state += "; next in "
                    + Durations.format(Duration.ofSeconds(Math.max(0, Math.round((due - scope.now()) / 1e9))));
        }
        return new RouteStatus(
                rule.route(),
                store.deliveries().queued(rule.name()),
                session.isPresent(),
                session.map(Session::progress).orElse(state));
    }

    void saveTo(State state) {
        state.put(
                "routes", timetables.entrySet(), each -> each.getValue().save().put("name", each.getKey()));
    }

    void restore(State saved) {
        saved.getList("routes")
                .forEach(part -> timetable(part.getString("name")).restore(part));
    }

    private RouteRule named(String name) {
        return sorter.directory()
                .route(name)
                .orElseThrow(
                        () -> new IllegalArgumentException("there is no route '" + name + "'; mail:routes shows them"));
    }

    private Optional<Session> sessionOf(RouteRule rule) {
        return sessions.list().stream()
                .filter(open -> open.party().route().equals(rule.name()))
                .findFirst();
    }

    private Timetable timetable(String route) {
        return timetables.computeIfAbsent(route, name -> new Timetable(scope.now()));
    }

    private long due(RouteRule rule) {
        if (transport(rule).isEmpty() || sessions.serving(rule).isPresent()) {
            return Timetable.NEVER;
        }
        Timetable timetable = timetable(rule.name());
        boolean standingIn = rule.fallbackFor().filter(this::isFailing).isPresent();
        if (rule.fallbackFor().isPresent() && !standingIn && !timetable.isForced() && !hasMail(List.of(rule.name()))) {
            return Timetable.NEVER;
        }
        long due = timetable.due(rule.schedule(), hasMail(rule.queues()));
        Duration closed = rule.schedule().hours().untilOpen(scope.wallClock());
        if (timetable.isForced() || closed.isZero()) {
            return due;
        }
        return Math.max(due, scope.now() + Math.min(closed.toNanos(), HOURS_RECHECK.toNanos()));
    }

    private boolean isFailing(String route) {
        return timetable(route).isFailing();
    }

    private boolean hasMail(List<String> queues) {
        try {
            return queues.stream().anyMatch(store.deliveries()::anyQueued);
        } catch (UncheckedIOException e) {
            scope.reportTrouble("the mail store has failed: " + e.getMessage());
            return false;
        }
    }

    private Optional<Transport> transport(RouteRule rule) {
        return Optional.ofNullable(transports.get(rule.route().protocol()))
                .filter(transport -> rule.route().address().isPresent() || !transport.needsAddress());
    }

    private String whyNoTransport(RouteRule rule) {
        String protocol = rule.route().protocol();
        return transports.containsKey(protocol)
                ? "it has no address, so it waits to be called"
                : "no running plugin speaks " + protocol;
    }

    private List<RouteRule> routes() {
        return sorter.directory().routes();
    }
}
