package radio.trellis.core.internal;

import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.Function;
import radio.trellis.api.service.Node;
import radio.trellis.api.service.Running;
import radio.trellis.api.service.Scope;
import radio.trellis.api.service.Service;

/**
 * The node as one bundle sees it. It remembers what the bundle has started, since a component that fails half-way is
 * never deactivated, and its service would otherwise keep the place that the previous version must return to.
 */
public final class PluginNode implements Node {
    private final Node node;
    private final Set<Running<?>> started = ConcurrentHashMap.newKeySet();

    public PluginNode(Node node) {
        this.node = node;
    }

    @Override
    public <S extends Service> Running<S> startApplication(String name, Function<Scope, S> factory) {
        return remember(node.startApplication(name, factory));
    }

    @Override
    public <S extends Service> Running<S> startEngine(String name, Function<Scope, S> factory) {
        return remember(node.startEngine(name, factory));
    }

    @Override
    public <S extends Service> Running<S> startForCommand(String name, Function<Scope, S> factory) {
        return node.startApplication(name, factory);
    }

    /** Stops whatever the bundle has not stopped itself, keeping its state for a successor. */
    public void closeLeftovers() {
        List.copyOf(started).forEach(Running::close);
    }

    private <S extends Service> Running<S> remember(Running<S> running) {
        Running<S> remembered = new Running<>() {
            @Override
            public void run(Consumer<? super S> action) {
                running.run(action);
            }

            @Override
            public <T> T call(Function<? super S, T> question) {
                return running.call(question);
            }

            @Override
            public void close() {
                started.remove(this);
                running.close();
            }

            @Override
            public void finish() {
                started.remove(this);
                running.finish();
            }
        };
        started.add(remembered);
        return remembered;
    }
}
