package radio.trellis.plugins.internal;

import java.lang.reflect.Field;
import java.util.Map;
import org.osgi.framework.Bundle;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Makes two libraries forget an uninstalled bundle, which would otherwise cost about 10 KiB for each update.
 *
 * <p>Quirk: Felix 7.0.5 keeps a bundle's service use counts once they are zero, and Pax Logging 2.3 keeps its loggers.
 * Neither has an API for dropping them. If their fields change, only the memory is lost, and the leak test fails.
 */
final class Residue {
    private static final Logger LOG = LoggerFactory.getLogger(Residue.class);

    private final Bundle framework;

    Residue(Bundle framework) {
        this.framework = framework;
    }

    void forget(Bundle uninstalled) {
        try {
            ((Map<?, ?>) field(field(framework, "m_registry"), "m_inUseMap")).remove(uninstalled);
            Map<?, ?> loggers =
                    (Map<?, ?>) field(field(LoggerFactory.getILoggerFactory(), "m_paxLogging"), "m_loggers");
            String ending = "#" + uninstalled.getBundleId();
            synchronized (loggers) {
                loggers.keySet().removeIf(key -> key.toString().endsWith(ending));
            }
            forgetExceptions();
        } catch (ReflectiveOperationException | RuntimeException e) {
            LOG.debug("A little memory stays with an uninstalled bundle", e);
        }
    }

    /**
     * An exception holds the classes of its stack. Pax Logging keeps its last 100 entries and Logback its own failures,
     * such as on a full disk, and nobody reads either.
     */
    private static void forgetExceptions() throws ReflectiveOperationException {
        Object service = field(field(field(LOG, "m_delegate"), "m_delegate"), "m_service");
        Object reader = field(service, "m_logReader");
        reader.getClass().getMethod("setMaxEntries", int.class).invoke(reader, 0);
        Object logback = field(service, "m_logbackContext");
        Object failures = logback.getClass().getMethod("getStatusManager").invoke(logback);
        failures.getClass().getMethod("clear").invoke(failures);
    }

    private static Object field(Object owner, String name) throws ReflectiveOperationException {
        Field field = owner.getClass().getDeclaredField(name);
        field.setAccessible(true);
        return field.get(owner);
    }
}
