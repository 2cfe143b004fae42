package radio.trellis.agwpe.internal.server;

import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.Socket;
import java.time.Duration;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import radio.trellis.agwpe.internal.wire.AgwFrame;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.Endpoint;
import radio.trellis.api.connection.Address;
import radio.trellis.api.connection.Switchboard;
import radio.trellis.api.service.Scope;
import radio.trellis.api.service.Service;
import radio.trellis.core.internal.Kernel;
import radio.trellis.core.internal.host.Machine;
import radio.trellis.core.internal.loop.EventLoop;
import radio.trellis.core.internal.port.PortSettings;
import radio.trellis.testkit.FreePort;

/** On a real socket, since what is at stake is how TCP shows an end that lies behind unread data. */
@Timeout(120)
class DeadProgramTest {
    private static final Address APP = Address.parse("ax25:N0APP");

    @Test
    void aProgramThatDiesWhileItIsHeldOffLosesItsCallsign() throws IOException {
        try (EventLoop loop = new EventLoop()) {
            Kernel kernel = new Kernel(loop, scope -> new Machine(loop, scope));
            kernel.portTable()
                    .define(
                            "vhf",
                            new PortSettings(
                                    1, "none", "", Optional.empty(), OptionalInt.of(0), Duration.ZERO, true, true));
            Switchboard switchboard = kernel.nodeFor("test")
                    .startEngine("stalled", Stalled::new)
                    .call(stalled -> stalled.scope().switchboard());
            Endpoint listen = new Endpoint("127.0.0.1", FreePort.find());
            kernel.nodeFor("agwpe")
                    .startEngine("server", scope -> new AgwServer(scope, ServerSettings.defaults(listen)));

            try (Socket program = new Socket(listen.host(), listen.port())) {
                write(program, 'X', "", Bytes.EMPTY);
                write(program, 'C', "N0NOD-8", Bytes.EMPTY);
                CompletableFuture.runAsync(
                        () -> write(program, 'D', "N0NOD-8", Bytes.copyOf(new byte[2 * Shared.LINK_BACKLOG])));
                readUpToProbe(program.getInputStream());
                assertTrue(switchboard.isListening(APP));
            }

            await().atMost(Duration.ofMinutes(1)).until(() -> !switchboard.isListening(APP));
            kernel.close();
        }
    }

    private record Stalled(Scope scope) implements Service {
        Stalled {
            scope.switchboard().listen(Address.parse("call:N0NOD-8"), connection -> {
                connection.pause();
                return message -> {};
            });
        }
    }

    /** With nothing left unread, closing sends no reset: the end waits behind the data. */
    private static void readUpToProbe(InputStream in) throws IOException {
        for (int kind = 0; kind != 'R'; ) {
            byte[] header = in.readNBytes(AgwFrame.HEADER);
            kind = header[4];
            in.skipNBytes(header[28]);
        }
    }

    private static void write(Socket program, char kind, String to, Bytes data) {
        try {
            program.getOutputStream()
                    .write(new AgwFrame(0, kind, 0, "N0APP", to, data).encode().toArray());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
