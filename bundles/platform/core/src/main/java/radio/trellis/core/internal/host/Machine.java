package radio.trellis.core.internal.host;

import java.nio.ByteBuffer;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import radio.trellis.api.common.Endpoint;
import radio.trellis.api.common.Registration;
import radio.trellis.api.connection.Address;
import radio.trellis.api.connection.Circuit;
import radio.trellis.api.service.Scope;
import radio.trellis.api.socket.DatagramListener;
import radio.trellis.api.socket.UdpSocket;
import radio.trellis.core.internal.loop.EventLoop;

/** The real machine. */
public final class Machine implements Host {
    private final EventLoop loop;
    private final Scope scope;
    private final ByteBuffer buffer = ByteBuffer.allocateDirect(TcpStream.CHUNK);
    private final SerialLines serialLines;
    private final Programs programs;

    public Machine(EventLoop loop, Scope scope) {
        this.loop = loop;
        this.scope = scope;
        this.serialLines = new SerialLines(scope);
        this.programs = new Programs(scope);
    }

    @Override
    public void dial(Circuit circuit) {
        if (circuit.peer().scheme().equals(Address.SERIAL)) {
            serialLines.open(circuit);
        } else {
            newStream(circuit).connect(Endpoint.parse(circuit.peer().target()));
        }
    }

    @Override
    public void spawn(Circuit circuit, List<String> command, Map<String, String> environment) {
        programs.start(circuit, command, environment);
    }

    @Override
    public Registration listen(Address address, Consumer<Optional<String>> trouble) {
        if (!address.scheme().equals(Address.TCP)) {
            trouble.accept(Optional.of("cannot listen on " + address + ": a serial line is dialled"));
            return () -> {};
        }
        TcpListener listener = new TcpListener(loop, scope, address, trouble, this::newStream);
        listener.bind();
        return listener;
    }

    @Override
    public UdpSocket bindUdp(Endpoint endpoint, DatagramListener listener) {
        NioUdpSocket socket = new NioUdpSocket(loop, scope, endpoint, listener);
        socket.bind();
        return socket;
    }

    @Override
    public void stop() {
        programs.endAll();
    }

    private TcpStream newStream(Circuit circuit) {
        return new TcpStream(loop, scope, circuit, buffer);
    }
}
