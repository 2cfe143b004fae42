package radio.trellis.dstar.internal.reflector;

import java.net.InetSocketAddress;
import java.security.MessageDigest;
import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.Endpoint;
import radio.trellis.api.connection.Address;
import radio.trellis.api.connection.Connection;
import radio.trellis.api.service.Scope;
import radio.trellis.api.service.State;
import radio.trellis.api.time.Timer;
import radio.trellis.api.user.Throttle;
import radio.trellis.dstar.internal.control.ControlClient;
import radio.trellis.dstar.internal.control.Line;
import radio.trellis.dstar.internal.control.Location;
import radio.trellis.dstar.internal.control.ServerKey;
import radio.trellis.dstar.internal.control.Ticket;
import radio.trellis.dstar.internal.control.TlsLines;
import radio.trellis.dstar.internal.wire.Addresses;
import radio.trellis.dstar.internal.wire.Calls;

/** The reflector's side of the control links: who has logged in, with which repeaters, and from what address. */
final class Seats {
    private static final Duration LINGER = Duration.ofMinutes(5);
    private static final Duration LOGIN_TIME = Duration.ofSeconds(30);

    /** Hears what members say and do. */
    interface Listener {
        void line(Seat seat, Line line);

        /** It has proven an address, perhaps the same as before. */
        void registered(Seat seat, boolean moved);

        void withdrawn(String repeater);
    }

    private final Scope scope;
    private final ReflectorSettings settings;
    private final Listener listener;
    private final Map<String, Seat> seats = new LinkedHashMap<>();
    private final Map<String, Seat> byToken = new HashMap<>();
    private final Map<InetSocketAddress, Seat> byAddress = new HashMap<>();
    private final Set<Long> connections = new HashSet<>();
    private final Throttle logins = new Throttle(20, Duration.ofSeconds(3));
    private final Throttle lineRate = new Throttle(1000, Duration.ofMillis(20));
    private Map<String, Member> members = Map.of();

    Seats(Scope scope, ReflectorSettings settings, ServerKey key, Listener listener) {
        this.scope = scope;
        this.settings = settings;
        this.listener = listener;
        scope.switchboard().listen(Address.tcp(settings.listen()), connection -> {
            if (!logins.admit(host(connection), scope.now())) {
                scope.counter("link requests over the rate").increment();
                connection.close();
                return message -> {};
            }
            return new Session(connection, key).lines;
        });
    }

    Collection<Seat> all() {
        return seats.values();
    }

    Optional<Seat> at(InetSocketAddress address) {
        return Optional.ofNullable(byAddress.get(address));
    }

    Optional<Location> locate(String repeater) {
        return Optional.ofNullable(seats.get(Calls.base(repeater))).flatMap(seat -> seat.locate(repeater));
    }

    /** Whoever is no longer enrolled, or is enrolled anew, is put out at once. */
    void enrol(List<Member> enrolled) {
        members =
                enrolled.stream().collect(Collectors.toMap(Member::call, member -> member, (first, second) -> second));
        for (Seat seat : List.copyOf(seats.values())) {
            if (!seat.member.equals(members.get(seat.member.call()))) {
                seat.send(Line.of("DENIED", "revoked"));
                remove(seat);
            }
        }
    }

    /** Takes a probe's token. False if it is nobody's. */
    boolean probed(String token, InetSocketAddress from) {
        Seat seat = byToken.get(token);
        if (seat == null || seat.lines == null) {
            return false;
        }
        if (seat.proven) {
            if (!from.equals(seat.voice)) {
                byToken.remove(token);
                seat.send(Line.of("REAUTH"));
            }
            return true;
        }
        if (!host(seat.lines.connection()).equals(Endpoint.of(from).host())) {
            return false;
        }
        boolean moved = !from.equals(seat.voice);
        seat.address().ifPresent(old -> byAddress.remove(old, seat));
        seat.voice = from;
        seat.proven = true;
        byAddress.put(from, seat);
        seat.send(Line.of("REGISTERED", Addresses.format(from)));
        listener.registered(seat, moved);
        return true;
    }

    State save() {
        return State.part()
                .put("seats", seats.values(), seat -> seat.save(scope.now()))
                .put("connections", connections, id -> State.part().put("id", id.longValue()));
    }

    void restore(State saved) {
        saved.getList("connections").forEach(connection -> ControlClient.discard(scope, connection.getLong("id")));
        for (State state : saved.getList("seats")) {
            Seat seat = Seat.restore(state);
            seats.put(seat.member.call(), seat);
            seat.address().ifPresent(address -> byAddress.put(address, seat));
            linger(seat);
        }
    }

    private void linger(Seat seat) {
        long leftAt = seat.leftAt;
        scope.timer(() -> {
                    if (seat.lines == null && seat.leftAt == leftAt) {
                        remove(seat);
                    }
                })
                .startAt(leftAt + LINGER.toNanos());
    }

    private void remove(Seat seat) {
        if (seats.remove(seat.member.call(), seat)) {
            hangUp(seat);
            byToken.remove(seat.token);
            seat.address().ifPresent(address -> byAddress.remove(address, seat));
            seat.repeaters().forEach(listener::withdrawn);
        }
    }

    private static void hangUp(Seat seat) {
        if (seat.lines != null) {
            seat.lines.close();
            seat.lines = null;
        }
    }

    private static String eachOnce(String modules) {
        return modules.chars().distinct().mapToObj(Character::toString).collect(Collectors.joining());
    }

    private static String host(Connection connection) {
        return Endpoint.parse(connection.peer().target()).host();
    }

    private final class Session implements TlsLines.Listener {
        final TlsLines lines;
        private final Timer loginDue = scope.after(LOGIN_TIME, () -> deny("no login in time"));
        private final Timer silence = scope.timer(() -> ended("no answer"));
        private final Timer reauthenticate = scope.timer(this::challenge);
        private @Nullable Seat seat;

        Session(Connection connection, ServerKey key) {
            lines = new TlsLines(scope, connection, key.context(), false, this);
            connections.add(connection.id());
        }

        @Override
        public void line(Line line) {
            silence.start(ControlClient.SILENCE);
            Seat known = seat;
            if (known != null && !known.member.isReflector() && !lineRate.admit(known.member.call(), scope.now())) {
                scope.badInput(known.member.call() + " sends more than 50 lines a second");
            } else if (line.verb().equals("LOGIN")) {
                login(line);
            } else if (known == null) {
                deny("log in first");
            } else if (line.verb().equals("PING")) {
                lines.send(Line.of("PONG"));
            } else {
                listener.line(known, line);
            }
        }

        @Override
        public void ended(String reason) {
            lines.close();
            List.of(loginDue, silence, reauthenticate).forEach(Timer::cancel);
            connections.remove(lines.connection().id());
            if (seat == null) {
                scope.badInput("no login from " + host(lines.connection()) + ": " + reason);
            } else if (lines.equals(seat.lines)) {
                seat.lines = null;
                seat.leftAt = scope.now();
                linger(seat);
            }
        }

        private void challenge() {
            lines.send(Line.of("REAUTH"));
            loginDue.start(LOGIN_TIME);
        }

        private void login(Line line) {
            if (!line.word(1).equals(Line.VERSION)) {
                deny("only version " + Line.VERSION + " is spoken");
                return;
            }
            Member member = members.get(line.word(2));
            byte[] digest = Bytes.latin1(Ticket.digest(line.word(3))).toArray();
            String asked = line.word(4);
            if (member == null
                    || !MessageDigest.isEqual(
                            digest, Bytes.latin1(member.digest()).toArray())
                    || (seat != null && !seat.member.equals(member))) {
                deny("unknown callsign or wrong ticket");
            } else if (member.isReflector() && !asked.equals(settings.mode())) {
                deny("only a " + settings.mode() + " reflector may federate");
            } else if (!member.isReflector()
                    && !asked.chars().allMatch(module -> member.modules().indexOf(module) >= 0)) {
                deny("enrolled only for modules " + member.modules());
            } else {
                welcome(
                        seats.computeIfAbsent(member.call(), unused -> new Seat(member)),
                        member.isReflector() ? "" : eachOnce(asked));
            }
        }

        private void welcome(Seat taken, String modules) {
            if (seat == null) {
                logins.refund(host(lines.connection()));
                hangUp(taken);
            }
            seat = taken;
            List<String> before = taken.repeaters();
            if (!modules.equals(taken.modules)) {
                taken.address().ifPresent(address -> byAddress.remove(address, taken));
                taken.voice = null;
                taken.rooms.clear();
            }
            taken.modules = modules;
            taken.lines = lines;
            taken.proven = false;
            byToken.remove(taken.token);
            taken.token = Ticket.random();
            byToken.put(taken.token, taken);
            loginDue.cancel();
            reauthenticate.start(settings.reauthenticate());
            scope.counter("logins").increment();
            lines.send(Line.of("WELCOME", Line.VERSION, settings.call(), settings.mode(), taken.token));
            before.stream()
                    .filter(repeater -> !taken.repeaters().contains(repeater))
                    .forEach(listener::withdrawn);
        }

        private void deny(String reason) {
            scope.counter("logins refused").increment();
            lines.send(Line.of("DENIED", reason));
            ended(reason);
        }
    }
}
