package radio.trellis.runtime;

import java.lang.reflect.Proxy;
import java.util.List;

/**
 * Catches the signals that ask a process to stop. A shutdown hook would be too late: jSerialComm has one that closes
 * the TNC's line, and the stations must be disconnected first.
 */
public final class StopSignals {
    private StopSignals() {}

    /** Runs {@code stop}, on a thread of its own, at SIGTERM, SIGINT or SIGHUP. The JVM then does not exit by itself. */
    public static void onStop(Runnable stop) {
        try {
            // By name, since the compiler's warning about sun.misc cannot be switched off.
            Class<?> signal = Class.forName("sun.misc.Signal");
            Class<?> handlerType = Class.forName("sun.misc.SignalHandler");
            Object handler = Proxy.newProxyInstance(
                    StopSignals.class.getClassLoader(), new Class<?>[] {handlerType}, (proxy, method, arguments) -> {
                        if (method.getDeclaringClass() == Object.class) {
                            return method.invoke(stop, arguments);
                        }
                        stop.run();
                        return null;
                    });
            boolean windows = System.getProperty("os.name").startsWith("Windows");
            for (String name : windows ? List.of("TERM", "INT") : List.of("TERM", "INT", "HUP")) {
                signal.getMethod("handle", signal, handlerType)
                        .invoke(null, signal.getConstructor(String.class).newInstance(name), handler);
            }
        } catch (ReflectiveOperationException e) {
            Runtime.getRuntime().addShutdownHook(new Thread(stop, "trellis-stop"));
        }
    }
}
