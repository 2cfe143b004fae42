package radio.trellis.testkit;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import radio.trellis.api.connection.Address;
import radio.trellis.api.service.Service;
import radio.trellis.core.internal.Kernel;
import radio.trellis.core.internal.host.Machine;
import radio.trellis.core.internal.loop.EventLoop;

@Timeout(120)
class SocketLimitsTest {
    private static final InetAddress LOOPBACK = InetAddress.getLoopbackAddress();

    @Test
    @Limit("core: Callers on one TCP listener")
    void theCallerAfterTheLimitIsHungUpOn() throws IOException {
        int port = FreePort.find();
        List<Socket> callers = new ArrayList<>();
        try (EventLoop loop = new EventLoop()) {
            new Kernel(loop, scope -> new Machine(loop, scope)).nodeFor("test").startEngine("greeter", scope -> {
                scope.switchboard().listen(Address.parse("tcp:127.0.0.1:" + port), connection -> {
                    connection.send("!");
                    return message -> {};
                });
                return new Service() {};
            });
            for (int i = 0; i <= 512; i++) {
                callers.add(new Socket(LOOPBACK, port));
                assertEquals(i < 512 ? '!' : -1, callers.get(i).getInputStream().read());
            }
        } finally {
            for (Socket caller : callers) {
                caller.close();
            }
        }
    }
}
