package radio.trellis.config.internal.osgi;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.InvalidSyntaxException;
import org.osgi.framework.ServiceReference;
import org.osgi.service.cm.ConfigurationAdmin;
import org.osgi.service.component.runtime.ServiceComponentRuntime;
import org.osgi.service.component.runtime.dto.ComponentConfigurationDTO;
import radio.trellis.api.admin.Supervisor;
import radio.trellis.api.config.SectionCheck;
import radio.trellis.api.text.StackTraces;
import radio.trellis.api.time.Durations;
import radio.trellis.config.internal.Platform;
import radio.trellis.config.internal.plan.Difference;
import radio.trellis.config.internal.plan.Setting;
import radio.trellis.config.internal.schema.Schema;

/** The installed bundles, Configuration Admin and Declarative Services. */
final class OsgiPlatform implements Platform {
    private static final Duration PATIENCE = Duration.ofSeconds(60);

    private final BundleContext context;
    private final ConfigAdminStore store;
    private final ServiceComponentRuntime components;
    private final Supervisor supervisor;

    OsgiPlatform(
            BundleContext context,
            ConfigurationAdmin admin,
            ServiceComponentRuntime components,
            Supervisor supervisor) {
        this.context = context;
        this.store = new ConfigAdminStore(context, admin);
        this.components = components;
        this.supervisor = supervisor;
    }

    @Override
    public Schema schema() {
        return BundleSchemas.read(List.of(context.getBundles()), bundle -> bundle.getState() == Bundle.ACTIVE);
    }

    @Override
    public List<SectionCheck> checks(String pid) {
        try {
            return context.getServiceReferences(SectionCheck.class, "(" + SectionCheck.PID + "=" + pid + ")").stream()
                    .map(this::borrowing)
                    .toList();
        } catch (InvalidSyntaxException e) {
            throw new IllegalArgumentException("'" + pid + "' is not a PID", e);
        }
    }

    @Override
    public List<Setting> current() {
        try {
            return store.current();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public List<String> apply(Difference difference) {
        try {
            for (Setting setting : difference.removed()) {
                store.remove(setting);
            }
            for (Setting setting : difference.updated()) {
                store.put(setting);
            }
            if (!store.settle(PATIENCE)) {
                return List.of("a plugin is still starting or stopping after " + Durations.format(PATIENCE));
            }
            return failures(difference.updated());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public void releaseAbandoned() {
        supervisor.releaseAbandoned();
    }

    private List<String> failures(List<Setting> updated) {
        List<ComponentConfigurationDTO> failed = components.getComponentDescriptionDTOs().stream()
                .flatMap(description -> components.getComponentConfigurationDTOs(description).stream())
                .filter(component -> component.state == ComponentConfigurationDTO.FAILED_ACTIVATION)
                .toList();
        return updated.stream()
                .flatMap(setting -> failed.stream()
                        .filter(component -> reads(component, setting))
                        .map(component ->
                                setting.heading() + " did not start: " + StackTraces.rootCause(component.failure)))
                .toList();
    }

    private static boolean reads(ComponentConfigurationDTO component, Setting setting) {
        Object pids = component.properties.get("service.pid");
        return pids instanceof Collection<?> several
                ? several.contains(setting.id())
                : setting.id().equals(pids);
    }

    /** Holds the service only while it is asked, so that its component costs nothing in between. */
    private SectionCheck borrowing(ServiceReference<SectionCheck> reference) {
        return section -> {
            SectionCheck check = context.getService(reference);
            try {
                if (check != null) {
                    check.check(section);
                }
            } finally {
                context.ungetService(reference);
            }
        };
    }
}
