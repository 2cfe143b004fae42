package radio.trellis.shell.internal;

import java.time.Duration;
import org.apache.felix.service.command.Descriptor;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.BundleException;
import org.osgi.framework.Constants;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import radio.trellis.api.admin.Supervisor;

/** {@code node:stop}. */
@Component(
        service = StopCommand.class,
        property = {"osgi.command.scope=node", "osgi.command.function=stop"})
public final class StopCommand {
    private static final Logger LOG = LoggerFactory.getLogger(StopCommand.class);
    private static final Duration PATIENCE = Duration.ofSeconds(10);

    private final Supervisor node;
    private final Bundle framework;

    @Activate
    public StopCommand(BundleContext context, @Reference Supervisor node) {
        this.node = node;
        this.framework = context.getBundle(Constants.SYSTEM_BUNDLE_ID);
    }

    @Descriptor("Disconnect every station and stop the node")
    public String stop() throws BundleException {
        LOG.info("stopping at the sysop's command");
        node.disconnectAll(PATIENCE);
        // A node that refuses connections must not be left running by a late Ctrl-C.
        Thread.interrupted();
        framework.stop();
        return "The node is stopping.";
    }
}
