package radio.trellis.api.service;

import java.util.function.Function;
import org.osgi.annotation.versioning.ProviderType;

/**
 * The OSGi service through which a plugin runs. A component starts its {@link Service} when it is activated and closes
 * the result when it is deactivated:
 *
 * <pre>
 * &#64;Activate
 * public EchoComponent(&#64;Reference Node node, EchoConfig config) {
 *     running = node.startApplication("echo", scope -&gt; new Echo(scope, Callsign.parse(config.call())));
 * }
 *
 * &#64;Deactivate
 * void stop() {
 *     running.close();
 * }
 * </pre>
 *
 * <p>The next service that the same plugin starts under the same name is the successor. So an upgrade and a changed
 * section are the same thing to a plugin, and neither disconnects anybody.
 */
@ProviderType
public interface Node {
    /**
     * Starts a service on a thread that it shares with nobody, where it may block without delaying the radio. Waits
     * for the factory, which runs there too, and throws what it throws.
     *
     * @param name unique in the plugin; by custom the section's heading, such as {@code kiss-server vhf}
     */
    <S extends Service> Running<S> startApplication(String name, Function<Scope, S> factory);

    /** The same for a driver or a protocol, which runs on the node's event loop and must never block. */
    <S extends Service> Running<S> startEngine(String name, Function<Scope, S> factory);

    /**
     * Starts an application that belongs to a running shell command, and so is left running when its plugin is stopped
     * or replaced. It has no successor: the command must {@link Running#finish} it, however the command ends.
     */
    default <S extends Service> Running<S> startForCommand(String name, Function<Scope, S> factory) {
        return startApplication(name, factory);
    }
}
