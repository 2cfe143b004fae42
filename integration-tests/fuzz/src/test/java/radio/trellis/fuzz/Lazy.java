package radio.trellis.fuzz;

import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;

/** Made when a step first needs it, so that an input pays only for what it uses. */
final class Lazy<T> {
    private final Callable<T> maker;
    private @Nullable T value;

    Lazy(Callable<T> maker) {
        this.maker = maker;
    }

    T get() {
        if (value == null) {
            try {
                value = maker.call();
            } catch (RuntimeException e) {
                throw e;
            } catch (Exception e) {
                throw new IllegalStateException(e);
            }
        }
        return value;
    }
}
