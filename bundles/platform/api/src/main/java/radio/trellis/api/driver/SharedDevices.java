package radio.trellis.api.driver;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.function.Function;
import radio.trellis.api.service.Node;
import radio.trellis.api.service.Running;
import radio.trellis.api.service.Scope;
import radio.trellis.api.service.Service;

/**
 * Runs one engine for each device, on behalf of the ports that share it. Whenever a device's ports change, its engine
 * is handed over to one made for the new list, so the other ports notice nothing. Ports may come and go in any order,
 * as they do while their plugin is replaced. Any thread but the event loop may use it.
 *
 * @param <P> the settings of a port
 */
public final class SharedDevices<P, S extends Service> {
    private record Member<P>(String device, P settings) {}

    private final Node node;
    private final BiFunction<Scope, List<P>, S> factory;
    private final Map<String, Member<P>> ports = new TreeMap<>();
    private final Map<String, Running<S>> engines = new TreeMap<>();

    /** The factory is given a device's ports in the order of their names; there is at least one. */
    public SharedDevices(Node node, BiFunction<Scope, List<P>, S> factory) {
        this.node = node;
        this.factory = factory;
    }

    /**
     * Adds a port, changes its settings, or moves it to another device.
     *
     * @param device the name of the engine's service, such as {@code kiss /dev/ttyUSB0}
     */
    public synchronized void put(String port, String device, P settings) {
        Member<P> before = ports.put(port, new Member<>(device, settings));
        if (before != null && !before.device().equals(device)) {
            restart(before.device());
        }
        try {
            restart(device);
        } catch (RuntimeException e) {
            remove(port);
            throw e;
        }
    }

    public synchronized void remove(String port) {
        Member<P> removed = ports.remove(port);
        if (removed != null) {
            restart(removed.device());
        }
    }

    /** Asks each engine something, on its own thread. */
    public synchronized <T> List<T> ask(Function<? super S, T> question) {
        return engines.values().stream().map(engine -> engine.<T>call(question)).toList();
    }

    private void restart(String device) {
        Running<S> outgoing = engines.remove(device);
        if (outgoing != null) {
            outgoing.close();
        }
        List<P> sharing = ports.values().stream()
                .filter(member -> member.device().equals(device))
                .map(Member::settings)
                .toList();
        if (!sharing.isEmpty()) {
            engines.put(device, node.startEngine(device, scope -> factory.apply(scope, sharing)));
        }
    }
}
