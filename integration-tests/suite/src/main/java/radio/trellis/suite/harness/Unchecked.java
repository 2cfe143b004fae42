package radio.trellis.suite.harness;

import java.io.IOException;
import java.util.concurrent.Callable;
import org.slf4j.LoggerFactory;

/** Input and output in a test, where any failure is simply the test's. */
public final class Unchecked {
    /** Work that has no result. */
    @FunctionalInterface
    public interface Action {
        void run() throws Exception;
    }

    private Unchecked() {}

    public static <T> T get(Callable<T> work) {
        try {
            return work.call();
        } catch (RuntimeException e) {
            throw e;
        } catch (Exception e) {
            throw new IllegalStateException(e);
        }
    }

    public static void run(Action work) {
        get(() -> {
            work.run();
            return true;
        });
    }

    /** Runs work on a thread that does not keep the JVM alive. An {@link IOException} is its socket closing. */
    public static Thread inBackground(String name, Action work, Runnable afterwards) {
        Thread thread = new Thread(
                () -> {
                    try {
                        work.run();
                    } catch (IOException closed) {
                        LoggerFactory.getLogger(Unchecked.class).debug("{} ended: {}", name, closed.toString());
                    } catch (Exception e) {
                        throw new IllegalStateException(e);
                    } finally {
                        afterwards.run();
                    }
                },
                name);
        thread.setDaemon(true);
        thread.start();
        return thread;
    }
}
