package radio.trellis.plugins.internal;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.osgi.framework.Bundle;
import org.osgi.service.component.runtime.ServiceComponentRuntime;
import org.osgi.service.component.runtime.dto.ComponentConfigurationDTO;
import org.osgi.service.component.runtime.dto.ComponentDescriptionDTO;
import radio.trellis.api.admin.ServiceStatus;
import radio.trellis.api.admin.Supervisor;
import radio.trellis.api.text.StackTraces;

/** What Declarative Services and the core know of a plugin's troubles. */
final class Health {
    private final ServiceComponentRuntime components;
    private final Supervisor supervisor;

    Health(ServiceComponentRuntime components, Supervisor supervisor) {
        this.components = components;
        this.supervisor = supervisor;
    }

    /** The first of a plugin's troubles. The stack is in the log. */
    Optional<String> fault(Bundle bundle) {
        String name = Bundles.name(bundle);
        Stream<String> thrown = supervisor.services().stream()
                .filter(service -> service.plugin().equals(name))
                .flatMap(service -> service.fault().map(fault -> service.name() + " " + fault).stream());
        return Stream.concat(failedActivations(bundle).stream(), thrown).findFirst();
    }

    List<String> failedActivations(Bundle bundle) {
        return configurations(bundle, ComponentConfigurationDTO.FAILED_ACTIVATION)
                .map(failed -> simpleName(failed.description.name) + " failed to activate: "
                        + StackTraces.rootCause(failed.failure))
                .toList();
    }

    /** The components that have their configuration but lack a service. */
    List<String> unsatisfied(Bundle bundle) {
        return configurations(bundle, ComponentConfigurationDTO.UNSATISFIED_REFERENCE)
                .map(waiting -> simpleName(waiting.description.name) + " needs the service " + missingService(waiting)
                        + ", which " + Requirements.NOT_PROVIDED)
                .toList();
    }

    /** The names of a plugin's services that are running. */
    List<String> running(String plugin) {
        return supervisor.services().stream()
                .filter(service -> service.plugin().equals(plugin) && service.running())
                .map(ServiceStatus::name)
                .toList();
    }

    private Stream<ComponentConfigurationDTO> configurations(Bundle bundle, int state) {
        return components.getComponentDescriptionDTOs(bundle).stream()
                .flatMap(description -> components.getComponentConfigurationDTOs(description).stream())
                .filter(configuration -> configuration.state == state);
    }

    private static String missingService(ComponentConfigurationDTO waiting) {
        ComponentDescriptionDTO description = waiting.description;
        Set<String> unmet = Stream.of(waiting.unsatisfiedReferences)
                .map(reference -> reference.name)
                .collect(Collectors.toSet());
        return Stream.of(description.references)
                .filter(reference -> unmet.contains(reference.name))
                .map(reference -> reference.interfaceName)
                .collect(Collectors.joining(" and "));
    }

    private static String simpleName(String component) {
        return component.substring(component.lastIndexOf('.') + 1);
    }
}
