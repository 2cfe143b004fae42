package radio.trellis.core.internal.service;

import java.time.Duration;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;
import radio.trellis.api.common.Registration;
import radio.trellis.api.time.Timer;
import radio.trellis.core.internal.loop.Loop;

/** A service's timer. It counts as running until its task has begun, so a deadline is never lost in a handover. */
final class ServiceTimer implements Timer {
    private final Tenure tenure;
    private final Loop loop;
    private final Runnable onExpiry;
    private @Nullable Registration alarm;
    private long deadline;
    private long starts;

    ServiceTimer(Tenure tenure, Loop loop, Runnable onExpiry) {
        this.tenure = tenure;
        this.loop = loop;
        this.onExpiry = onExpiry;
    }

    @Override
    public void start(Duration delay) {
        startAt(loop.now() + delay.toNanos());
    }

    @Override
    public void startAt(long newDeadline) {
        synchronized (tenure) {
            cancel();
            if (!tenure.isStopped()) {
                long start = ++starts;
                deadline = newDeadline;
                alarm = loop.schedule(newDeadline, () -> tenure.execute(() -> expire(start)));
                tenure.timers().add(this);
            }
        }
    }

    @Override
    public void cancel() {
        synchronized (tenure) {
            if (alarm != null) {
                alarm.close();
                alarm = null;
                tenure.timers().remove(this);
            }
        }
    }

    @Override
    public OptionalLong deadline() {
        synchronized (tenure) {
            return alarm == null ? OptionalLong.empty() : OptionalLong.of(deadline);
        }
    }

    private void expire(long start) {
        synchronized (tenure) {
            if (alarm == null || start != starts) {
                return;
            }
            cancel();
        }
        onExpiry.run();
    }
}
