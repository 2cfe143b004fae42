package radio.trellis.core.internal.loop;

import java.io.IOException;
import java.nio.channels.SelectableChannel;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.security.AccessController;
import java.security.PrivilegedAction;
import java.time.Instant;
import java.util.Queue;
import java.util.SplittableRandom;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.random.RandomGenerator;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import radio.trellis.api.common.Registration;

/** The one thread that runs every engine, timer and socket. It sleeps when there is nothing to do. */
public final class EventLoop implements Loop, AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(EventLoop.class);

    /** Sockets and timers get a turn after this many tasks, however many more there are. */
    private static final int TASKS_PER_TURN = 10_000;

    private static final int IDLE_WORKER_SECONDS = 10;
    private static final int CLOSE_PATIENCE_MILLIS = 2000;
    private static final long NANOS_PER_MILLI = 1_000_000;

    private final long origin = System.nanoTime();
    private final Selector selector;
    private final Queue<Runnable> tasks = new ConcurrentLinkedQueue<>();
    private final Queue<Runnable> firstTasks = new ConcurrentLinkedQueue<>();
    private final Agenda agenda = new Agenda();
    private final Thread thread = newThread("trellis-loop", this::run);
    private final ExecutorService workers = new ThreadPoolExecutor(
            0,
            Integer.MAX_VALUE,
            IDLE_WORKER_SECONDS,
            TimeUnit.SECONDS,
            new SynchronousQueue<>(),
            work -> newThread("trellis-worker", work),
            new ThreadPoolExecutor.DiscardPolicy());
    private volatile boolean closing;

    public EventLoop() throws IOException {
        selector = Selector.open();
        thread.start();
    }

    /** A daemon thread that keeps no class loader of whichever plugin happened to cause it. */
    @SuppressWarnings("removal") // On Java 17 a new thread otherwise inherits its creator's protection domains.
    public static Thread newThread(String name, Runnable body) {
        Thread created =
                AccessController.doPrivileged((PrivilegedAction<Thread>) () -> new Thread(null, body, name, 0, false));
        created.setContextClassLoader(EventLoop.class.getClassLoader());
        created.setDaemon(true);
        return created;
    }

    static void runSafely(Runnable task) {
        try {
            task.run();
        } catch (RuntimeException | Error e) {
            LOG.error("A task of the core failed", e);
        }
    }

    /** Calls {@code onReady} on the loop whenever the channel is ready. Call it on the loop. */
    public SelectionKey register(SelectableChannel channel, int interest, Runnable onReady) throws IOException {
        return channel.configureBlocking(false).register(selector, interest, onReady);
    }

    @Override
    public long now() {
        return System.nanoTime() - origin;
    }

    @Override
    public Instant wallClock() {
        return Instant.now();
    }

    @Override
    public boolean inLoop() {
        return thread.equals(Thread.currentThread());
    }

    @Override
    public void execute(Runnable task) {
        tasks.add(task);
        wake();
    }

    @Override
    public void executeFirst(Runnable task) {
        firstTasks.add(task);
        wake();
    }

    @Override
    public Registration schedule(long deadline, Runnable task) {
        Registration entry = agenda.add(deadline, task);
        wake();
        return entry;
    }

    @Override
    public Executor newStrand() {
        return new Strand(workers);
    }

    @Override
    public void offload(Runnable work) {
        workers.execute(() -> runSafely(work));
    }

    @Override
    public RandomGenerator newRandom() {
        return new SplittableRandom();
    }

    /** Finishes the tasks already given, closes every socket, and stops. */
    @Override
    public void close() {
        closing = true;
        selector.wakeup();
        try {
            thread.join(CLOSE_PATIENCE_MILLIS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        workers.shutdownNow();
    }

    private void wake() {
        if (!inLoop()) {
            selector.wakeup();
        }
    }

    private void run() {
        try (selector) {
            while (!closing) {
                turn();
            }
            runTasks();
            for (SelectionKey key : selector.keys()) {
                key.channel().close();
            }
        } catch (IOException e) {
            LOG.error("The event loop has failed", e);
        }
    }

    /** A method of its own, since Java compiles one that is called often far sooner than a loop that never returns. */
    private void turn() throws IOException {
        select();
        runDueTimers();
        runTasks();
    }

    private void select() throws IOException {
        long deadline = agenda.nextDeadline();
        long wait = deadline - now();
        if (wait <= 0 || !tasks.isEmpty() || !firstTasks.isEmpty()) {
            selector.selectNow(EventLoop::ready);
        } else {
            selector.select(EventLoop::ready, deadline == Agenda.NEVER ? 0 : 1 + (wait - 1) / NANOS_PER_MILLI);
        }
    }

    private static void ready(SelectionKey key) {
        if (key.isValid()) {
            runSafely((Runnable) key.attachment());
        }
    }

    private void runDueTimers() {
        long now = now();
        for (Runnable due = agenda.pollDue(now); due != null; due = agenda.pollDue(now)) {
            runSafely(due);
        }
    }

    private void runTasks() {
        for (int i = 0; i < TASKS_PER_TURN; i++) {
            Runnable first = firstTasks.poll();
            Runnable task = first != null ? first : tasks.poll();
            if (task == null) {
                return;
            }
            runSafely(task);
        }
    }
}
