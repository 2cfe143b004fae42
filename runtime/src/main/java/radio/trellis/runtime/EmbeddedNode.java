package radio.trellis.runtime;

import java.io.IOException;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.stream.Stream;
import org.apache.felix.framework.FrameworkFactory;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.BundleException;
import org.osgi.framework.FrameworkEvent;
import org.osgi.framework.InvalidSyntaxException;
import org.osgi.framework.ServiceReference;
import org.osgi.framework.launch.Framework;

/** A node in this JVM. Several may run at once, each on a home of its own. */
public final class EmbeddedNode implements AutoCloseable {
    static final String CONFIG_FILE = "radio.trellis.api.config.ConfigFile";

    private static final String SUPERVISOR = "radio.trellis.api.admin.Supervisor";
    private static final int LOG_INFO = 3;
    private static final Duration TO_DISCONNECT = Duration.ofSeconds(5);
    private static final Duration TO_STOP = Duration.ofSeconds(3);

    private final Workspace workspace;
    private final Framework framework;
    private final BootBundles bundles;
    private final List<String> warnings = new ArrayList<>();
    private boolean closed;

    private EmbeddedNode(Workspace workspace, Framework framework) {
        this.workspace = workspace;
        this.framework = framework;
        this.bundles = new BootBundles(framework.getBundleContext(), warnings::add);
    }

    /**
     * Starts the node of a home, and returns once its configuration is applied and its components have settled.
     *
     * @throws LaunchException if the home is in use or its configuration has errors
     */
    public static EmbeddedNode start(Path home) throws LaunchException, IOException {
        Path file = HomeOption.configuration(home);
        if (Files.notExists(file)) {
            throw new LaunchException(file + ": there is no such file; 'trellis init' writes one");
        }
        // Logback reads these as a pattern, with no way to escape them, and would rotate the logs into another folder.
        if (home.toString().contains("%") || home.toString().contains("${")) {
            throw new LaunchException("trellis: the path of a home cannot have % or ${ in it; rename " + home);
        }
        EmbeddedNode node = boot(home, home);
        try {
            Findings findings = Findings.of(node.call(CONFIG_FILE, "reload"));
            node.warnings.addAll(findings.orThrow().warnings());
            if (node.workspace.isShortOfRoom()) {
                node.warnings.add("the disk that holds " + home + " is full, or nearly");
            }
            node.bundles.finish();
            node.log("Trellis " + Installation.version() + " has started on Java " + Runtime.version());
            return node;
        } catch (LaunchException | RuntimeException e) {
            node.close();
            throw e;
        }
    }

    /** Starts the plugins of {@code pluginHome}, with no configuration, on {@code home}. */
    static EmbeddedNode boot(Path home, Path pluginHome) throws LaunchException, IOException {
        Installation installation = Installation.current();
        Workspace workspace = Workspace.claim(home);
        Framework framework;
        try {
            framework = new FrameworkFactory()
                    .newFramework(FrameworkSettings.of(installation, HomeOption.absolute(home), workspace.scratch()));
            framework.start();
        } catch (BundleException | IOException e) {
            workspace.close();
            throw new LaunchException("trellis: the framework cannot start: " + e.getMessage(), e);
        }
        EmbeddedNode node = new EmbeddedNode(workspace, framework);
        try {
            node.bundles.start(installation, pluginHome);
            return node;
        } catch (IOException | RuntimeException e) {
            node.close();
            throw e;
        }
    }

    /** What went wrong at the start without stopping it. */
    public List<String> warnings() {
        return List.copyOf(warnings);
    }

    /** The system bundle's context. */
    public BundleContext context() {
        return framework.getBundleContext();
    }

    /**
     * Calls a method of an OSGi service. The launcher shares only the JDK's types with the bundles, so it goes by name.
     *
     * @param type the name that the service is registered under
     * @throws LaunchException if there is no such service, or it throws
     */
    public @Nullable Object call(String type, String method, Object... arguments) throws LaunchException {
        BundleContext context = context();
        try {
            ServiceReference<?>[] references = context.getAllServiceReferences(type, null);
            if (references == null) {
                throw new LaunchException(String.join("\n", warnings) + "\ntrellis: no plugin provides " + type);
            }
            Method found = Stream.of(references[0].getBundle().loadClass(type).getMethods())
                    .filter(candidate ->
                            candidate.getName().equals(method) && candidate.getParameterCount() == arguments.length)
                    .findFirst()
                    .orElseThrow(() -> new NoSuchMethodException(method));
            try {
                return found.invoke(context.getService(references[0]), arguments);
            } finally {
                context.ungetService(references[0]);
            }
        } catch (InvocationTargetException e) {
            throw new LaunchException("trellis: " + e.getCause(), e);
        } catch (ReflectiveOperationException | InvalidSyntaxException e) {
            throw new IllegalArgumentException("cannot call " + type + "." + method, e);
        }
    }

    /** A folder that only the node's user can open, emptied at each start. */
    public Path scratch() {
        return workspace.scratch();
    }

    /** Waits until the node has stopped, whoever stopped it. */
    public void awaitStop() throws InterruptedException {
        while (framework.waitForStop(0).getType() == FrameworkEvent.STOPPED_UPDATE) {
            // The framework restarts by itself after an update of the system bundle.
        }
    }

    /** Disconnects every station, then stops. It returns within ten seconds, even if a plugin hangs. */
    @Override
    public synchronized void close() {
        if (closed) {
            return;
        }
        closed = true;
        within(TO_DISCONNECT.plusSeconds(1), "disconnecting", () -> {
            if (framework.getState() != Bundle.ACTIVE) {
                return null;
            }
            log("Stopping");
            return call(SUPERVISOR, "disconnectAll", TO_DISCONNECT);
        });
        within(TO_STOP, "stopping", () -> {
            framework.stop();
            awaitStop();
            workspace.close();
            return null;
        });
    }

    private void log(String message) throws LaunchException {
        call("org.osgi.service.log.LogService", "log", LOG_INFO, message);
    }

    private static void within(Duration patience, String step, Callable<@Nullable Object> work) {
        FutureTask<@Nullable Object> task = new FutureTask<>(work);
        Thread thread = new Thread(task, "trellis-" + step);
        thread.setDaemon(true);
        thread.start();
        try {
            task.get(patience.toMillis(), TimeUnit.MILLISECONDS);
        } catch (TimeoutException e) {
            System.err.println(
                    "trellis: still " + step + " after " + patience.toSeconds() + " s; not waiting any longer");
        } catch (ExecutionException e) {
            System.err.println("trellis: failed while " + step + ": " + e.getMessage());
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
