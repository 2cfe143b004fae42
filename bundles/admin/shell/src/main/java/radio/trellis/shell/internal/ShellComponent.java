package radio.trellis.shell.internal;

import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.apache.felix.service.command.CommandProcessor;
import org.osgi.annotation.bundle.Capability;
import org.osgi.framework.Bundle;
import org.osgi.framework.Constants;
import org.osgi.service.component.ComponentContext;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.component.annotations.ReferenceCardinality;
import org.osgi.service.component.annotations.ReferencePolicy;
import radio.trellis.api.admin.Plugins;
import radio.trellis.api.admin.Supervisor;
import radio.trellis.api.service.Home;
import radio.trellis.api.service.Identity;
import radio.trellis.api.shell.ArgumentCompleter;
import radio.trellis.shell.wire.ShellSocket;

/** Opens the shell's socket. Its references to plugins are dynamic, so that no update of theirs restarts it. */
@Component(
        service = {},
        immediate = true,
        reference = {
            @Reference(
                    name = "completers",
                    service = ArgumentCompleter.class,
                    cardinality = ReferenceCardinality.MULTIPLE,
                    policy = ReferencePolicy.DYNAMIC),
            @Reference(
                    name = "identity",
                    service = Identity.class,
                    cardinality = ReferenceCardinality.OPTIONAL,
                    policy = ReferencePolicy.DYNAMIC)
        })
@Capability(namespace = "org.apache.felix.gogo", name = "shell.implementation", version = "1.0.0")
public final class ShellComponent {
    private static final Duration LAST_WORDS = Duration.ofMillis(500);

    private final ComponentContext component;
    private final Bundle framework;
    private final ShellServer server;

    @Activate
    public ShellComponent(
            ComponentContext component,
            @Reference CommandProcessor gogo,
            @Reference Home home,
            @Reference Supervisor node)
            throws IOException {
        this.component = component;
        this.framework = component.getBundleContext().getBundle(Constants.SYSTEM_BUNDLE_ID);
        ShellSocket socket = new ShellSocket(home.root());
        try {
            server = new ShellServer(
                    socket,
                    gogo,
                    new Completion(node, this::plugins, this::completers),
                    this::nodeName,
                    () -> Secrets.keysOf(framework.getBundleContext().getBundles()));
        } catch (IOException e) {
            throw new IOException("cannot open the shell's socket " + socket.path() + ": " + e.getMessage(), e);
        }
    }

    @Deactivate
    void stop() throws IOException, InterruptedException {
        server.stopListening();
        if (framework.getState() == Bundle.STOPPING) {
            server.retire(LAST_WORDS);
        } else if (server.isBusy()) {
            ClassPreloader.loadAll(component.getBundleContext().getBundle());
        }
    }

    private String nodeName() {
        Identity identity = component.locateService("identity");
        return identity == null ? "trellis" : identity.call().toString();
    }

    private List<ArgumentCompleter> completers() {
        return Stream.ofNullable(component.locateServices("completers"))
                .flatMap(Stream::of)
                .map(ArgumentCompleter.class::cast)
                .toList();
    }

    /** Plugins are the bundles that use the API. */
    private List<String> plugins() {
        return Stream.of(framework.getBundleContext().getBundles())
                .filter(bundle -> String.valueOf(bundle.getHeaders("").get(Constants.IMPORT_PACKAGE))
                        .contains("radio.trellis.api"))
                .map(Bundle::getSymbolicName)
                .map(Plugins::nameOf)
                .toList();
    }
}
