package radio.trellis.telnet.internal;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Optional;
import java.util.Queue;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.service.Scope;
import radio.trellis.api.service.State;
import radio.trellis.api.user.Throttle;
import radio.trellis.api.user.Users;

/**
 * Checks passwords, one at a time and off the service's thread. So guessing costs at most one core, never delays those
 * who are logged in, and an honest login has its try given back before the next is counted.
 */
final class Doorkeeper {
    enum Verdict {
        ADMITTED,
        WRONG,
        TOO_MANY_TRIES
    }

    /** {@code wanted} says whether the caller is still there when its turn comes. */
    record Request(
            String host, Optional<Callsign> call, String password, BooleanSupplier wanted, Consumer<Verdict> answer) {
        @Override
        public String toString() {
            return call.map(Callsign::toString).orElse("somebody with no callsign") + " from " + host;
        }
    }

    private static final Logger LOG = LoggerFactory.getLogger(Doorkeeper.class);

    private final Scope scope;
    private final Users users;
    private final Throttle byHost = new Throttle(5, Duration.ofMinutes(1));

    /** Refills faster than a host's, so that one host cannot lock a user out. */
    private final Throttle byCallsign = new Throttle(20, Duration.ofSeconds(30));

    private final Queue<Request> waiting = new ArrayDeque<>();
    private boolean checking;

    Doorkeeper(Scope scope, Users users) {
        this.scope = scope;
        this.users = users;
    }

    void check(Request request) {
        waiting.removeIf(earlier -> !earlier.wanted().getAsBoolean());
        waiting.add(request);
        scope.execute(this::checkNext);
    }

    State save() {
        return State.part().put("byHost", byHost.save()).put("byCallsign", byCallsign.save());
    }

    void restore(State saved) {
        byHost.restore(saved.getPart("byHost"));
        byCallsign.restore(saved.getPart("byCallsign"));
    }

    private void checkNext() {
        if (checking || waiting.isEmpty()) {
            return;
        }
        Request request = waiting.remove();
        checking = true;
        if (!byHost.admit(request.host(), scope.now()) || !byCallsign.admit(key(request), scope.now())) {
            decide(request, Verdict.TOO_MANY_TRIES);
            return;
        }
        scope.offload(
                () -> request.call()
                        .flatMap(call -> users.authenticate(call, request.password()))
                        .isPresent(),
                right -> decide(request, right ? Verdict.ADMITTED : Verdict.WRONG),
                failure -> {
                    LOG.error("Cannot check the password of {}", request, failure);
                    decide(request, Verdict.WRONG);
                });
    }

    private void decide(Request request, Verdict verdict) {
        checking = false;
        scope.execute(this::checkNext);
        if (verdict == Verdict.ADMITTED) {
            byHost.refund(request.host());
            byCallsign.refund(key(request));
            scope.counter("logins").increment();
            LOG.info("{} logged in by telnet", request);
        } else {
            // The name is left out, since people type their password there by mistake.
            scope.counter("failed logins").increment();
            scope.badInput("a login from " + request.host()
                    + (verdict == Verdict.WRONG ? " failed" : " was refused after too many tries"));
        }
        if (request.wanted().getAsBoolean()) {
            request.answer().accept(verdict);
        }
    }

    private static String key(Request request) {
        return request.call().map(Callsign::base).orElse("");
    }
}
