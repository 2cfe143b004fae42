package radio.trellis.transfer.internal.client;

import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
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
        jobs.add(job);
        soon();
    }

    public void cancel(Job job) {
        attempts.stream().filter(attempt -> attempt.job == job).forEach(Attempt::cancel);
        attempts.removeIf(attempt -> attempt.job == job);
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

    /** The number that the next request will have. */
    public long nextRequest() {
        return serial + 1;
    }

    /** Keeps a request from being asked again; 0 means all. */
    public void withdraw(long number) {
        requests.removeIf(each -> number == 0 || each.serial() == number);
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
        if (attempts.stream().anyMatch(Attempt::hasMoved)) {
            backoff.reset();
        }
        attempts.forEach(Attempt::cancel);
        attempts.clear();
        if (!isSpent()) {
            retry.start(backoff.next());
        }
        List.copyOf(lossListeners).forEach(listener -> listener.accept(reason));
    }

    private void soon() {
        step.start(Duration.ZERO);
    }

    private void work() {
        if (isIdle() && keeper.isEmpty()) {
            linger.start(LINGER);
            return;
        }
        linger.cancel();
        if (association == null && !retry.isRunning()) {
            dial.run();
        }
        for (Job job : List.copyOf(jobs)) {
            Association open = association;
            if (open != null
                    && open.isOpen()
                    && attempts.stream().noneMatch(each -> each.job.source.isPresent() == job.source.isPresent())) {
                Attempt attempt = new Attempt(job, open, partials, failure -> attemptEnded(job, failure));
                attempts.add(attempt);
                attempt.start();
            }
        }
    }

    private void attemptEnded(Job job, Optional<OperationException> failure) {
        int code = failure.map(OperationException::code).orElse(0);
        attempts.removeIf(attempt -> attempt.job == job);
        if (code == Rtp.TRY_LATER && association != null) {
            // Behind the others, so that one object which cannot be taken does not hold them up.
            jobs.remove(job);
            jobs.add(job);
            association.abort(failure.orElseThrow().reason());
        } else if (code != Rtp.WRONG_HASH || ++job.wrongHashes >= MAX_WRONG_HASHES) {
            jobs.remove(job);
            backoff.reset();
            job.onEnd.accept(failure.map(OperationException::reason));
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
