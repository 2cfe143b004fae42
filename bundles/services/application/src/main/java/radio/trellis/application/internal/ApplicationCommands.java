package radio.trellis.application.internal;

import java.util.Comparator;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.apache.felix.service.command.Descriptor;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.component.annotations.ReferencePolicy;
import radio.trellis.api.text.Table;

/** {@code application:list}. */
@Component(
        service = ApplicationCommands.class,
        property = {"osgi.command.scope=application", "osgi.command.function=list"})
public final class ApplicationCommands {
    @Reference(policy = ReferencePolicy.DYNAMIC)
    private final List<ApplicationComponent> applications = new CopyOnWriteArrayList<>();

    @Descriptor("Show the attached services and programs")
    public Table list() {
        Table table = new Table("Name", "Call", "Callers", "Leads to");
        applications.stream()
                .sorted(Comparator.comparing(ApplicationComponent::name))
                .forEach(application -> application.addTo(table));
        return table;
    }
}
