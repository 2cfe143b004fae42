package radio.trellis.prompt.internal;

import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.ServiceReference;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.component.annotations.ReferenceCardinality;
import org.osgi.service.component.annotations.ReferencePolicy;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import radio.trellis.api.common.Registration;
import radio.trellis.api.prompt.PromptCommand;
import radio.trellis.api.service.Node;

/** Follows the {@link PromptCommand} services as plugins come and go. */
@Component(service = CommandTracker.class, immediate = true)
public final class CommandTracker {
    private static final Logger LOG = LoggerFactory.getLogger(CommandTracker.class);

    private final AddedCommands commands = new AddedCommands();
    private final Map<ServiceReference<PromptCommand>, Registration> added = new ConcurrentHashMap<>();

    AddedCommands commands() {
        return commands;
    }

    /** The node is looked up through the command's own bundle, which makes that bundle answerable for the command. */
    @Reference(cardinality = ReferenceCardinality.MULTIPLE, policy = ReferencePolicy.DYNAMIC, unbind = "remove")
    void add(PromptCommand command, ServiceReference<PromptCommand> reference) {
        Bundle plugin = reference.getBundle();
        try {
            BundleContext context = plugin.getBundleContext();
            added.put(reference, commands.add(command, context.getService(context.getServiceReference(Node.class))));
        } catch (RuntimeException | LinkageError e) {
            LOG.error("{} has a prompt command that cannot be used", plugin, e);
        }
    }

    void remove(ServiceReference<PromptCommand> reference) {
        Optional.ofNullable(added.remove(reference)).ifPresent(Registration::close);
    }
}
