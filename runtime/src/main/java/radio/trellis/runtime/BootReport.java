package radio.trellis.runtime;

import java.util.Collection;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.InvalidSyntaxException;
import org.osgi.framework.ServiceReference;

/** Learns of failed components and logs what went wrong, by reflection: the launcher cannot see those services' types. */
final class BootReport {
    private static final String LOG = "org.osgi.service.log.LogService";
    private static final String COMPONENTS = "org.osgi.service.component.runtime.ServiceComponentRuntime";
    private static final int LOG_WARNING = 2;
    private static final int FAILED_ACTIVATION = 16;

    private final BundleContext framework;
    private final Consumer<String> warnings;

    BootReport(BundleContext framework, Consumer<String> warnings) {
        this.framework = framework;
        this.warnings = warnings;
    }

    void warn(String problem, @Nullable Throwable cause) {
        warnings.accept(problem);
        try {
            Found log = find(LOG);
            log.type()
                    .getMethod("log", int.class, String.class, Throwable.class)
                    .invoke(log.service(), LOG_WARNING, problem, cause);
        } catch (ReflectiveOperationException | InvalidSyntaxException e) {
            warnings.accept("that could not be logged: " + e);
        }
    }

    boolean hasService(String type) {
        try {
            return framework.getAllServiceReferences(type, null) != null;
        } catch (InvalidSyntaxException e) {
            throw new IllegalStateException("there is no filter", e);
        }
    }

    boolean hasFailedComponent(Bundle bundle) {
        try {
            Found runtime = find(COMPONENTS);
            Object descriptions = runtime.type()
                    .getMethod("getComponentDescriptionDTOs", Bundle[].class)
                    .invoke(runtime.service(), (Object) new Bundle[] {bundle});
            for (Object description : (Collection<?>) descriptions) {
                Object configurations = runtime.type()
                        .getMethod("getComponentConfigurationDTOs", description.getClass())
                        .invoke(runtime.service(), description);
                for (Object configuration : (Collection<?>) configurations) {
                    if (configuration.getClass().getField("state").getInt(configuration) == FAILED_ACTIVATION) {
                        return true;
                    }
                }
            }
        } catch (ReflectiveOperationException | InvalidSyntaxException e) {
            warn("cannot tell whether " + bundle.getSymbolicName() + " has started", e);
        }
        return false;
    }

    private Found find(String type) throws ClassNotFoundException, InvalidSyntaxException {
        ServiceReference<?>[] references = framework.getAllServiceReferences(type, null);
        if (references == null) {
            throw new ClassNotFoundException(type);
        }
        return new Found(references[0].getBundle().loadClass(type), framework.getService(references[0]));
    }

    private record Found(Class<?> type, Object service) {}
}
