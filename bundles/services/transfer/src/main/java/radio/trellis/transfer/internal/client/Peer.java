package radio.trellis.transfer.internal.client;

import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import radio.trellis.api.common.Registration;
import radio.trellis.api.connection.Address;
import radio.trellis.api.service.Scope;
import radio.trellis.api.time.Backoff;
import radio.trellis.api.time.Timer;
import radio.trellis.cosi.ber.Ber;
import radio.trellis.cosi.ros.OperationException;
import radio.trellis.cosi.ros.Outcome;
import radio.trellis.cosi.stack.Association;
import radio.trellis.transfer.internal.rtp.Rtp;

/** A station that this one calls. While there is work it stays connected, with one send and one fetch at a time. */
public final class Peer {
    public static final int MAX_REQUESTS = 64;

    private static final Duration LINGER = Duration.ofMinutes(1);
    private static final int MAX_WRONG_HASHES = 3;

    /** A single operation. It is asked again after a reconnection, if it had no answer. */
    private record Request(long serial, int operation, Ber argument, Outcome done, Consumer<String> failed) {}

    private final Address address;
    private final Runnable dial;
    private final Path partials;
    private final List<Job> jobs = new ArrayList<>();
    private final List<Attempt> attempts = new ArrayList<>();
    private final List<Request> requests = new ArrayList<>();
    private final List<Consumer<String>> lossListeners = new ArrayList<>();
    private final Backoff backoff = new Backoff(Duration.ofSeconds(2), Duration.ofMinutes(15));
    private final Timer retry;
    private final Timer linger;
    private final Timer step;
    private @Nullable Association association;
    private Optional<Runnable> keeper = Optional.empty();
    private String trouble = "";
    private long serial;

    public Peer(Scope scope, Address address, Runnable dial, Path partials) {
        this.address = address;
        this.dial = dial;
        this.partials = partials;
        this.step = scope.timer(this::work);
        this.retry = scope.timer(this::work);
        this.linger = scope.timer(this::hangUp);
    }

    public void add(Job job) {
        if (job.urgent) {
            stop(other -> other.isSend() && !other.urgent);
        }
        jobs.add(job.urgent ? 0 : jobs.size(), job);
        soon();
    }

    public void cancel(Job job) {
        stop(other -> other == job);
        jobs.remove(job);
        soon();
    }

    public void request(int operation, Ber argument, Outcome done, Consumer<String> failed) {
        if (requests.size() >= MAX_REQUESTS) {
            throw new IllegalArgumentException(MAX_REQUESTS + " requests are waiting for " + address);
        }
        Request request = new Request(++serial, operation, argument, done, failed);
        requests.add(request);
        ask(request);
        soon();
    }

    /** Keeps the requests that report to this listener from being asked again. */
    public void withdraw(Consumer<String> failed) {
        requests.removeIf(each -> each.failed().equals(failed));
        soon();
    }

    /** Stays connected even with no work, and tells of each time that it has connected. */
    public void keepOpen(Runnable opened) {
        keeper = Optional.of(opened);
        soon();
    }

    /** Tells why, each time that a connection is lost or cannot be made. */
    public Registration whenLost(Consumer<String> listener) {
        lossListeners.add(listener);
        return () -> lossListeners.remove(listener);
    }

    public int waitingRequests() {
        return requests.size();
    }

    public boolean isIdle() {
        return jobs.isEmpty() && requests.isEmpty();
    }

    /** Whether it has neither work nor a connection, and so can be forgotten. */
    public boolean isSpent() {
        return isIdle() && association == null && keeper.isEmpty();
    }

    public String state() {
        if (association == null) {
            return trouble.isEmpty() ? "waiting" : "will call again: " + trouble;
        }
        return association.isRecovering() ? "recovering" : association.isOpen() ? "connected" : "calling";
    }

    public void hangUp() {
        keeper = Optional.empty();
        if (association != null && isIdle()) {
            association.release();
        }
    }

    public void attach(Association made) {
        association = made;
        soon();
    }

    public void opened() {
        keeper.ifPresent(Runnable::run);
        List.copyOf(requests).forEach(this::ask);
        soon();
    }

    public void closed(String reason) {
        association = null;
        trouble = reason;
        if (attempts.stream().anyMatch(attempt -> attempt.moved)) {
            backoff.reset();
        }
        stop(job -> true);
        if (!isSpent()) {
            retry.start(backoff.next());
        }
        List.copyOf(lossListeners).forEach(listener -> listener.accept(reason));
    }

    public void checkpointConfirmed() {
        attempts.stream().filter(attempt -> attempt.job.isSend()).forEach(attempt -> attempt.moved = true);
    }

    public void activityClosed() {
        soon();
    }

    private void stop(Predicate<Job> which) {
        attempts.stream().filter(attempt -> which.test(attempt.job)).forEach(Attempt::cancel);
        attempts.removeIf(attempt -> which.test(attempt.job));
    }

    private void soon() {
        step.start(Duration.ZERO);
    }

    private void work() {
        if (association != null
                && association.isOpen()
                && association.activities().isUnderWay()
                && !isTrying(true)) {
            // Its job has failed, been cancelled or given way; or an upgrade has lost the attempt.
            association.activities().interrupt();
        }
        if (isIdle() && keeper.isEmpty()) {
            linger.start(LINGER);
            return;
        }
        linger.cancel();
        if (association == null && !retry.isRunning()) {
            dial.run();
        }
        tryNext(true);
        tryNext(false);
    }

    private boolean isTrying(boolean send) {
        return attempts.stream().anyMatch(attempt -> attempt.job.isSend() == send);
    }

    private void tryNext(boolean send) {
        Association open = association;
        if (open == null
                || !open.isOpen()
                || isTrying(send)
                || (send && !open.activities().isFree())) {
            return;
        }
        jobs.stream()
                .filter(job -> job.isSend() == send && isDue(job))
                .findFirst()
                .ifPresent(job -> {
                    Consumer<Optional<OperationException>> ended = failure -> attemptEnded(job, failure);
                    Attempt attempt = send ? new Sending(job, open, ended) : new Fetching(job, open, partials, ended);
                    attempts.add(attempt);
                    attempt.start();
                });
    }

    /** One that was put off is tried last and alone, since it would end the association for the others too. */
    private boolean isDue(Job job) {
        return !job.putOff
                || (attempts.isEmpty() && job == jobs.get(0) && jobs.stream().allMatch(each -> each.putOff));
    }

    private void attemptEnded(Job job, Optional<OperationException> failure) {
        int code = failure.map(OperationException::code).orElse(0);
        attempts.removeIf(attempt -> attempt.job == job);
        if (code == Rtp.TRY_LATER && association != null) {
            // Behind the others, so that one object which cannot be taken does not hold them up.
            jobs.remove(job);
            jobs.add(job);
            job.putOff = true;
            association.abort(failure.orElseThrow().reason());
        } else if (code != Rtp.WRONG_HASH || ++job.wrongHashes >= MAX_WRONG_HASHES) {
            jobs.remove(job);
            backoff.reset();
            job.onEnd.accept(failure);
        }
        soon();
    }

    private void ask(Request request) {
        if (association != null && association.isOpen()) {
            association.invoke(
                    request.operation(),
                    request.argument(),
                    result -> {
                        answered(request);
                        request.done().result(result);
                    },
                    error -> {
                        answered(request);
                        request.failed().accept(error.reason());
                    });
        }
    }

    private void answered(Request request) {
        requests.removeIf(each -> each.serial() == request.serial());
        backoff.reset();
        soon();
    }
}
