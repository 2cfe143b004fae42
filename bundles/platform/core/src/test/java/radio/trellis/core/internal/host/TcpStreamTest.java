package radio.trellis.core.internal.host;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.io.IOException;
import java.lang.reflect.Proxy;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.SocketTimeoutException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.RegisterExtension;
import radio.trellis.api.connection.Address;
import radio.trellis.api.service.Scope;
import radio.trellis.api.service.Service;

@Timeout(120)
class TcpStreamTest {
    @RegisterExtension
    final RealNode node = new RealNode();

    @Test
    void aNameWhoseFirstAddressIsSilentIsReachedAtItsSecond() throws IOException {
        List<InetAddress> addresses = List.of(InetAddress.getByName("127.0.0.2"), InetAddress.getByName("127.0.0.1"));
        List<Socket> backlog = new ArrayList<>();
        try (ServerSocket answering = new ServerSocket(0, 1, addresses.get(1));
                ServerSocket silent = new ServerSocket(answering.getLocalPort(), 1, addresses.get(0))) {
            // Once its backlog is full, a listener lets further callers go unanswered.
            assertThrows(SocketTimeoutException.class, () -> {
                while (true) {
                    backlog.add(new Socket());
                    backlog.get(backlog.size() - 1).connect(silent.getLocalSocketAddress(), 500);
                }
            });

            node.kernel.nodeFor("test").startEngine("dialler", scope -> {
                scope.switchboard().provide("named", new Machine(node.loop, resolvingTo(addresses, scope)));
                scope.switchboard()
                        .dial(Address.parse("named:hill.invalid:" + answering.getLocalPort()), message -> {})
                        .send("x");
                return new Service() {};
            });

            answering.setSoTimeout(100_000);
            try (Socket accepted = answering.accept()) {
                assertEquals('x', accepted.getInputStream().read());
            }
        } finally {
            backlog.forEach(Io::closeQuietly);
        }
    }

    @SuppressWarnings("unchecked")
    private static Scope resolvingTo(List<InetAddress> addresses, Scope real) {
        return (Scope) Proxy.newProxyInstance(
                Scope.class.getClassLoader(), new Class<?>[] {Scope.class}, (proxy, method, arguments) -> {
                    if (!method.getName().equals("offload")) {
                        return method.invoke(real, arguments);
                    }
                    ((Consumer<List<InetAddress>>) arguments[1]).accept(addresses);
                    return null;
                });
    }
}
