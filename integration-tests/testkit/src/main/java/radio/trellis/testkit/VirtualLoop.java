package radio.trellis.testkit;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Queue;
import java.util.SplittableRandom;
import java.util.concurrent.Executor;
import java.util.random.RandomGenerator;
import radio.trellis.api.common.Registration;
import radio.trellis.core.internal.loop.Agenda;
import radio.trellis.core.internal.loop.Loop;

/** The event loop, the workers and the clock of a simulation, all on the test's own thread. */
final class VirtualLoop implements Loop {
    private static final Instant START = Instant.parse("2026-01-01T00:00:00Z");

    private final Agenda agenda = new Agenda();
    private final Queue<Runnable> tasks = new ArrayDeque<>();
    private final SplittableRandom random;
    private Duration wallClockError = Duration.ZERO;
    private long now;

    VirtualLoop(long seed) {
        this.random = new SplittableRandom(seed);
    }

    /** Runs one task, moving the clock to it if need be. False if nothing is due by {@code limit}. */
    boolean step(long limit) {
        Runnable task = tasks.poll();
        if (task == null && agenda.nextDeadline() <= limit) {
            now = Math.max(now, agenda.nextDeadline());
            task = agenda.pollDue(now);
        }
        if (task == null) {
            now = Math.max(now, limit);
            return false;
        }
        task.run();
        return true;
    }

    boolean isSettled() {
        return tasks.isEmpty();
    }

    void stepWallClock(Duration step) {
        wallClockError = wallClockError.plus(step);
    }

    @Override
    public long now() {
        return now;
    }

    @Override
    public Instant wallClock() {
        return START.plusNanos(now).plus(wallClockError);
    }

    @Override
    public boolean inLoop() {
        return true;
    }

    @Override
    public void execute(Runnable task) {
        tasks.add(task);
    }

    @Override
    public Registration schedule(long deadline, Runnable task) {
        return agenda.add(deadline, task);
    }

    @Override
    public Executor newStrand() {
        return this;
    }

    @Override
    public void offload(Runnable work) {
        execute(work);
    }

    @Override
    public RandomGenerator newRandom() {
        return random.split();
    }
}
