package radio.trellis.plugins.internal;

import java.lang.reflect.Field;
import java.util.Map;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.ServiceReference;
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
            forgetLogEntries();
        } catch (ReflectiveOperationException | RuntimeException e) {
            LOG.debug("A little memory stays with an uninstalled bundle", e);
        }
    }

    /** Pax Logging keeps the last 100, which nobody reads, and an exception in one holds all the classes of its stack. */
    private void forgetLogEntries() throws ReflectiveOperationException {
        BundleContext context = framework.getBundleContext();
        ServiceReference<?> reference = context.getServiceReference("org.osgi.service.log.LogReaderService");
        Object reader = context.getService(reference);
        reader.getClass().getMethod("setMaxEntries", int.class).invoke(reader, 0);
        context.ungetService(reference);
    }

    private static Object field(Object owner, String name) throws ReflectiveOperationException {
        Field field = owner.getClass().getDeclaredField(name);
        field.setAccessible(true);
        return field.get(owner);
    }
}
