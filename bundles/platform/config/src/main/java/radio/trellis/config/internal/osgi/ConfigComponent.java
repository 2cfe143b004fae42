package radio.trellis.config.internal.osgi;

import java.util.Objects;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.osgi.annotation.bundle.Capability;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.BundleEvent;
import org.osgi.framework.BundleListener;
import org.osgi.framework.ServiceRegistration;
import org.osgi.service.cm.ConfigurationAdmin;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.component.runtime.ServiceComponentRuntime;
import radio.trellis.api.admin.Supervisor;
import radio.trellis.api.config.ConfigFile;
import radio.trellis.api.service.Home;
import radio.trellis.config.internal.Configurator;
import radio.trellis.config.internal.Platform;
import radio.trellis.config.internal.schema.Schema;

/** Offers the configuration file as a service. The launcher asks for the first reload, once every plugin is up. */
@Component(service = ConfigComponent.class, immediate = true)
@Capability(namespace = "osgi.service", attribute = "objectClass:List<String>=\"radio.trellis.api.config.ConfigFile\"")
public final class ConfigComponent {
    private final BundleContext context;
    private final Platform platform;
    private final Configurator configurator;
    private final ServiceRegistration<ConfigFile> registration;
    private final BundleListener listener = this::bundleChanged;

    /** Has a thread only while there is work, which must not hold up the framework's own events. */
    private final ExecutorService arrivals = new ThreadPoolExecutor(
            0,
            1,
            1,
            TimeUnit.SECONDS,
            new ArrayBlockingQueue<>(1),
            work -> new Thread(work, "trellis-config"),
            new ThreadPoolExecutor.DiscardPolicy());

    @Activate
    public ConfigComponent(
            BundleContext context,
            @Reference Home home,
            @Reference Supervisor supervisor,
            @Reference ConfigurationAdmin admin,
            @Reference ServiceComponentRuntime components) {
        this.context = context;
        this.platform = new OsgiPlatform(context, admin, components, supervisor);
        this.configurator = new Configurator(home, platform);
        this.registration = context.registerService(ConfigFile.class, configurator, null);
        context.addBundleListener(listener);
    }

    @Deactivate
    void stop() {
        context.removeBundleListener(listener);
        registration.unregister();
        arrivals.shutdown();
    }

    ConfigFile file() {
        return configurator;
    }

    Schema schema() {
        return platform.schema();
    }

    void applyNew() {
        configurator.pluginStarted();
    }

    /** Stations wait while one version takes over from another, so the file is read after that, when asked. */
    private boolean isUpdate(Bundle started) {
        return Stream.of(context.getBundles())
                .anyMatch(other ->
                        !other.equals(started) && Objects.equals(other.getSymbolicName(), started.getSymbolicName()));
    }

    private void bundleChanged(BundleEvent event) {
        if (event.getType() == BundleEvent.STARTED
                && !isUpdate(event.getBundle())
                && !platform.current().isEmpty()) {
            arrivals.execute(configurator::pluginStarted);
        }
    }
}
