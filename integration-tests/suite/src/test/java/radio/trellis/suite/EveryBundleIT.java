package radio.trellis.suite;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.BundleException;
import org.osgi.framework.Constants;
import org.osgi.framework.FrameworkUtil;
import org.osgi.service.component.runtime.ServiceComponentRuntime;
import org.osgi.service.component.runtime.dto.ComponentConfigurationDTO;
import org.osgi.service.component.runtime.dto.ComponentDescriptionDTO;
import radio.trellis.api.admin.ServiceStatus;
import radio.trellis.api.admin.Supervisor;
import radio.trellis.suite.harness.InFramework;
import radio.trellis.suite.harness.Product;
import radio.trellis.suite.harness.Unchecked;
import radio.trellis.suite.harness.Wait;

/** Finds every shipped bundle by itself. A new bundle needs only its file in {@code integration-tests/suite/sections}. */
@InFramework
public class EveryBundleIT {
    private static final String PREFIX = "trellis.";

    /** Everything else stands on these, so they change only with a restart of the node. */
    private static final Set<String> PERMANENT = Set.of("api", "core");

    @Test
    public void everyShippedBundleResolvesAndStarts() throws IOException {
        try (Stream<Path> jars = Files.list(Product.installation().resolve("bundles"))) {
            assertEquals(
                    jars.map(jar -> jar.getFileName().toString().replace(".jar", ""))
                            .sorted()
                            .toList(),
                    shipped().stream().map(EveryBundleIT::name).sorted().toList());
        }
        for (Bundle bundle : context().getBundles()) {
            boolean fragment = bundle.getHeaders().get(Constants.FRAGMENT_HOST) != null;
            assertEquals(fragment ? Bundle.RESOLVED : Bundle.ACTIVE, bundle.getState(), bundle.getSymbolicName());
        }
    }

    @Test
    public void everyComponentIsActiveAndNoServiceHasFailed() {
        Wait.until("every component to be active", this::componentsNotWorking, List::isEmpty);
        List<ServiceStatus> services = service(Supervisor.class).services();
        assertFalse(services.isEmpty());
        services.forEach(status -> assertEquals(Optional.empty(), status.fault(), status.name()));
    }

    @Test
    public void everyPluginSurvivesStopAndStart() throws BundleException {
        Wait.until("every component to be active", this::componentsNotWorking, List::isEmpty);
        Set<String> before = runningServices();
        for (Bundle bundle : shipped()) {
            if (PERMANENT.contains(name(bundle))) {
                continue;
            }
            bundle.stop();
            assertEquals(
                    List.of(),
                    runningServices().stream()
                            .filter(service -> service.startsWith(name(bundle) + ": "))
                            .toList());
            bundle.start();
            Wait.until("components after restarting " + name(bundle), this::componentsNotWorking, List::isEmpty);
            Wait.until("services after restarting " + name(bundle), this::runningServices, before::equals);
        }
        everyComponentIsActiveAndNoServiceHasFailed();
    }

    private List<String> componentsNotWorking() {
        ServiceComponentRuntime runtime = service(ServiceComponentRuntime.class);
        List<String> problems = new ArrayList<>();
        for (ComponentDescriptionDTO component :
                runtime.getComponentDescriptionDTOs(shipped().toArray(Bundle[]::new))) {
            Collection<ComponentConfigurationDTO> instances = runtime.getComponentConfigurationDTOs(component);
            if (instances.isEmpty()) {
                problems.add(component.name + " has no section in integration-tests/suite/sections");
            }
            for (ComponentConfigurationDTO instance : instances) {
                if (!isActive(instance)) {
                    problems.add(component.name + " is in state " + instance.state + ", lacking "
                            + Arrays.stream(instance.unsatisfiedReferences)
                                    .map(reference -> reference.name)
                                    .toList()
                            + (instance.failure == null ? "" : ": " + instance.failure));
                }
            }
        }
        return problems;
    }

    /** A delayed component is activated by asking for its service. */
    private boolean isActive(ComponentConfigurationDTO instance) {
        if (instance.state != ComponentConfigurationDTO.SATISFIED || instance.service == null) {
            return instance.state == ComponentConfigurationDTO.ACTIVE;
        }
        String filter = "(" + Constants.SERVICE_ID + "=" + instance.service.id + ")";
        return Optional.ofNullable(Unchecked.get(() -> context().getAllServiceReferences(null, filter)))
                .map(references -> context().getService(references[0]))
                .isPresent();
    }

    private Set<String> runningServices() {
        return service(Supervisor.class).services().stream()
                .filter(ServiceStatus::running)
                .map(status -> status.plugin() + ": " + status.name())
                .collect(Collectors.toCollection(TreeSet::new));
    }

    private List<Bundle> shipped() {
        return Arrays.stream(context().getBundles())
                .filter(bundle -> bundle.getSymbolicName().startsWith(PREFIX))
                .toList();
    }

    private static String name(Bundle bundle) {
        return bundle.getSymbolicName().substring(PREFIX.length());
    }

    private <T> T service(Class<T> type) {
        return context().getService(context().getServiceReference(type));
    }

    private BundleContext context() {
        return FrameworkUtil.getBundle(getClass()).getBundleContext();
    }
}
