package radio.trellis.mailgateway.internal;

import jakarta.mail.MessagingException;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import radio.trellis.api.common.Registration;
import radio.trellis.api.mail.Exchange;
import radio.trellis.api.mail.Mail;
import radio.trellis.api.mail.Route;
import radio.trellis.api.service.Scope;
import radio.trellis.api.service.Service;
import radio.trellis.api.service.State;
import radio.trellis.api.socket.Tls;
import radio.trellis.api.user.Users;
import radio.trellis.mailgateway.internal.internet.Errand;
import radio.trellis.mailgateway.internal.internet.Fetcher;
import radio.trellis.mailgateway.internal.internet.Relay;
import radio.trellis.mailgateway.internal.server.Servers;

/** The servers for mail programs, and the transports of {@code smtp} and {@code pop3} routes. */
public final class Gateway implements Service {
    private static final Logger LOG = LoggerFactory.getLogger(Gateway.class);
    private static final int STATE_VERSION = 1;
    /** Inside the time that the node gives a service to stop. */
    private static final Duration STOP_WITHIN = Duration.ofSeconds(3);

    private final Servers servers;
    private final List<Registration> transports;
    private final Set<Thread> errands = ConcurrentHashMap.newKeySet();
    private volatile boolean stopping;

    public Gateway(Scope scope, Settings settings, Mail mail, Users users) {
        servers = new Servers(scope, settings, mail, users, scope.inherited(STATE_VERSION));
        settings.certificate()
                .ifPresent(file -> scope.offload(
                        () -> Tls.serving(file),
                        usable -> {},
                        problem -> scope.reportTrouble("the certificate cannot be used: " + problem)));
        Errand relay = new Relay(settings, mail, users);
        Errand fetcher =
                new Fetcher(settings, mail, scope::wallClock, cause -> scope.execute(() -> scope.badInput(cause)));
        transports = List.of(
                mail.carry("smtp", (route, exchange) -> start(relay, route, exchange)),
                mail.carry("pop3", (route, exchange) -> start(fetcher, route, exchange)));
    }

    /** A call to a server ends after its current message, and the router has the successor make another. */
    @Override
    public State save() {
        stopCalling();
        long deadline = System.nanoTime() + STOP_WITHIN.toNanos();
        State state = State.version(STATE_VERSION);
        try {
            servers.saveTo(state, deadline);
            for (Thread errand : errands) {
                TimeUnit.NANOSECONDS.timedJoin(errand, deadline - System.nanoTime());
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new IllegalStateException("interrupted while handing over", e);
        }
        return state;
    }

    @Override
    public void stop() {
        stopCalling();
        servers.stop();
    }

    private void stopCalling() {
        stopping = true;
        transports.forEach(Registration::close);
    }

    private void start(Errand errand, Route route, Exchange exchange) {
        Thread thread = new Thread(() -> run(errand, route, exchange), "trellis-mail-" + route.name());
        thread.setDaemon(true);
        errands.add(thread);
        thread.start();
    }

    private void run(Errand errand, Route route, Exchange exchange) {
        String failure = "the gateway failed; see the log";
        try {
            errand.run(route, exchange, () -> stopping);
            exchange.finish();
        } catch (MessagingException | IOException | IllegalArgumentException e) {
            failure = Errand.describe(e);
        } catch (RuntimeException | LinkageError e) {
            LOG.error("The call to {} failed", route, e);
        } finally {
            exchange.fail(failure);
            errands.remove(Thread.currentThread());
        }
    }
}
