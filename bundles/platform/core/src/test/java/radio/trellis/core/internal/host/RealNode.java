package radio.trellis.core.internal.host;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;
import radio.trellis.api.connection.Address;
import radio.trellis.api.connection.CloseReason;
import radio.trellis.api.connection.Connection;
import radio.trellis.api.connection.ConnectionHandler;
import radio.trellis.api.connection.Message;
import radio.trellis.api.service.Running;
import radio.trellis.api.service.Scope;
import radio.trellis.api.service.Service;
import radio.trellis.core.internal.Kernel;
import radio.trellis.core.internal.loop.EventLoop;

/** A kernel on real threads, and a service that makes connections from it. */
final class RealNode implements AfterEachCallback {
    final EventLoop loop = newLoop();
    final Kernel kernel = new Kernel(loop, scope -> new Machine(loop, scope));
    final Running<Bare> user = kernel.nodeFor("driver").startEngine("driver", Bare::new);

    record Bare(Scope scope) implements Service {}

    /** A connection and its end. */
    static final class Call implements ConnectionHandler {
        final CompletableFuture<Void> open = new CompletableFuture<>();
        final CompletableFuture<CloseReason> closed = new CompletableFuture<>();
        Connection connection;

        @Override
        public void opened() {
            open.complete(null);
        }

        @Override
        public void received(Message message) {}

        @Override
        public void closed(CloseReason reason) {
            closed.complete(reason);
        }
    }

    /** Makes {@code device:} a network whose connections lead to a device that the test plays. */
    void plugIn(Callable<BlockingStream.Device> opener) {
        kernel.nodeFor("bus").startEngine("bus", scope -> {
            scope.switchboard().provide("device", circuit -> BlockingStream.open(scope, circuit, opener));
            return new Bare(scope);
        });
    }

    Call dial(String address) {
        Call call = new Call();
        call.connection = user.call(bare -> bare.scope().switchboard().dial(Address.parse(address), call));
        return call;
    }

    Call spawn(String... command) {
        Call call = new Call();
        call.connection = user.call(bare -> bare.scope().switchboard().spawn(List.of(command), Map.of(), call));
        return call;
    }

    @Override
    public void afterEach(ExtensionContext context) {
        kernel.close();
        loop.close();
    }

    private static EventLoop newLoop() {
        try {
            return new EventLoop();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
