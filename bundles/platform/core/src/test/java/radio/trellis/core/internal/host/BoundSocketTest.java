package radio.trellis.core.internal.host;

import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.lang.reflect.Proxy;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.RegisterExtension;
import radio.trellis.api.common.Registration;
import radio.trellis.api.connection.Address;
import radio.trellis.api.service.Scope;
import radio.trellis.core.internal.FreePort;

@Timeout(60)
class BoundSocketTest {
    private static final InetAddress LOOPBACK = InetAddress.getLoopbackAddress();

    @RegisterExtension
    final RealNode node = new RealNode();

    @Test
    void aPortThatIsClosedWhileTheLoopSleepsIsFreed() throws IOException {
        int port = FreePort.find();
        CompletableFuture<Thread> bound = new CompletableFuture<>();
        Registration listener = new Machine(node.loop, node.user.call(RealNode.Bare::scope))
                .listen(Address.parse("tcp:127.0.0.1:" + port), trouble -> bound.complete(Thread.currentThread()));
        await().until(() -> bound.join().getStackTrace()[0].getClassName().startsWith("sun.nio.ch."));
        assertFalse(isFree(port));

        listener.close();

        await().until(() -> isFree(port));
    }

    @Test
    void aNameIsNotLookedUpByTheCaller() throws IOException {
        int port = FreePort.find();
        Scope real = node.user.call(RealNode.Bare::scope);
        CompletableFuture<Consumer<InetSocketAddress>> lookUp = new CompletableFuture<>();
        Scope slowToResolve = (Scope) Proxy.newProxyInstance(
                getClass().getClassLoader(), new Class<?>[] {Scope.class}, (proxy, method, arguments) -> {
                    if (!method.getName().equals("offload")) {
                        return method.invoke(real, arguments);
                    }
                    @SuppressWarnings("unchecked")
                    Consumer<InetSocketAddress> done = (Consumer<InetSocketAddress>) arguments[1];
                    lookUp.complete(done);
                    return null;
                });

        new Machine(node.loop, slowToResolve).listen(Address.parse("tcp:hill.invalid:" + port), trouble -> {});

        assertTrue(lookUp.isDone());
        lookUp.join().accept(new InetSocketAddress(LOOPBACK, port));
        assertFalse(isFree(port));
    }

    private static boolean isFree(int port) {
        try (ServerSocket socket = new ServerSocket(port, 1, LOOPBACK)) {
            return socket.isBound();
        } catch (IOException inUse) {
            return false;
        }
    }
}
