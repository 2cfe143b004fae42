package radio.trellis.core.internal.osgi;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.osgi.annotation.bundle.Capability;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.BundleEvent;
import org.osgi.framework.ServiceFactory;
import org.osgi.framework.ServiceReference;
import org.osgi.framework.ServiceRegistration;
import org.osgi.framework.SynchronousBundleListener;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import radio.trellis.api.admin.Plugins;
import radio.trellis.api.admin.Supervisor;
import radio.trellis.api.service.Home;
import radio.trellis.api.service.Node;
import radio.trellis.core.internal.Kernel;
import radio.trellis.core.internal.PluginNode;
import radio.trellis.core.internal.host.Machine;
import radio.trellis.core.internal.loop.EventLoop;
import radio.trellis.core.internal.port.PortTable;

/** Runs the kernel on the real machine, and offers it to the other bundles. */
@Component(service = CoreComponent.class, immediate = true)
@Capability(
        namespace = "osgi.service",
        attribute =
                "objectClass:List<String>=\"radio.trellis.api.service.Node,radio.trellis.api.service.Home,radio.trellis.api.admin.Supervisor\"")
public final class CoreComponent {
    private final Kernel kernel;
    private final List<Runnable> atStop = new ArrayList<>();
    private final Map<Bundle, PluginNode> nodes = new ConcurrentHashMap<>();
    private final SynchronousBundleListener stops = this::bundleChanged;
    private final List<ServiceRegistration<?>> registrations;

    @Activate
    public CoreComponent(BundleContext context) throws IOException {
        // The soak registers a kernel of the test kit's, and so runs every bundle on virtual time.
        ServiceReference<Kernel> given = context.getServiceReference(Kernel.class);
        kernel = given == null ? startKernel() : context.getService(given);
        String home = Objects.requireNonNull(context.getProperty(Home.PROPERTY), Home.PROPERTY + " is not set");
        context.addBundleListener(stops);
        registrations = List.of(
                context.registerService(Home.class, new Home(Path.of(home)), null),
                context.registerService(Supervisor.class, kernel, null),
                context.registerService(Node.class, new NodePerPlugin(), null));
    }

    @Deactivate
    void stop(BundleContext context) {
        context.removeBundleListener(stops);
        registrations.forEach(ServiceRegistration::unregister);
        atStop.forEach(Runnable::run);
    }

    PortTable ports() {
        return kernel.portTable();
    }

    @SuppressWarnings("FutureReturnValueIgnored") // The rounds end with their executor.
    private Kernel startKernel() throws IOException {
        EventLoop loop = new EventLoop();
        Kernel started = new Kernel(loop, scope -> new Machine(loop, scope));
        ScheduledExecutorService watchdog =
                Executors.newSingleThreadScheduledExecutor(round -> EventLoop.newThread("trellis-watchdog", round));
        watchdog.scheduleWithFixedDelay(started::checkForHangs, 1, 1, TimeUnit.SECONDS);
        atStop.addAll(List.of(watchdog::shutdownNow, started::close, loop::close));
        return started;
    }

    private void bundleChanged(BundleEvent event) {
        if (event.getType() == BundleEvent.STOPPED) {
            Optional.ofNullable(nodes.remove(event.getBundle())).ifPresent(PluginNode::closeLeftovers);
        }
    }

    /** Each bundle gets a node of its own, which is how a fault is traced to its plugin. */
    private final class NodePerPlugin implements ServiceFactory<Node> {
        @Override
        public Node getService(Bundle bundle, ServiceRegistration<Node> registration) {
            String plugin = Plugins.nameOf(bundle.getSymbolicName());
            return nodes.computeIfAbsent(bundle, unused -> new PluginNode(kernel.nodeFor(plugin)));
        }

        @Override
        public void ungetService(Bundle bundle, ServiceRegistration<Node> registration, Node node) {}
    }
}
