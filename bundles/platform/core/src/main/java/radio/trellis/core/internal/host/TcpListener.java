package radio.trellis.core.internal.host;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.channels.SelectionKey;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.util.HashSet;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import radio.trellis.api.common.Endpoint;
import radio.trellis.api.connection.Address;
import radio.trellis.api.connection.Circuit;
import radio.trellis.api.service.Scope;
import radio.trellis.core.internal.loop.EventLoop;

/** Accepts TCP callers and offers them to the switchboard. */
final class TcpListener extends BoundSocket<ServerSocketChannel> {
    /** One listener cannot use up the node's descriptors. */
    private static final int MAX_CALLERS = 512;

    private final Scope scope;
    private final Address address;
    private final Consumer<Optional<String>> trouble;
    private final Function<Circuit, TcpStream> streams;
    private final Set<SocketChannel> callers = new HashSet<>();

    TcpListener(
            EventLoop loop,
            Scope scope,
            Address address,
            Consumer<Optional<String>> trouble,
            Function<Circuit, TcpStream> streams) {
        super(loop, scope, Endpoint.parse(address.target()), SelectionKey.OP_ACCEPT);
        this.scope = scope;
        this.address = address;
        this.trouble = trouble;
        this.streams = streams;
    }

    @Override
    ServerSocketChannel open() throws IOException {
        return ServerSocketChannel.open();
    }

    @Override
    void ready(ServerSocketChannel server) throws IOException {
        for (SocketChannel caller = server.accept(); caller != null; caller = server.accept()) {
            admit(caller);
        }
    }

    @Override
    void report(Optional<String> problem) {
        trouble.accept(problem);
    }

    private void admit(SocketChannel caller) {
        Address peer =
                Address.tcp(Endpoint.of((InetSocketAddress) caller.socket().getRemoteSocketAddress()));
        callers.removeIf(earlier -> !earlier.isOpen());
        if (callers.size() >= MAX_CALLERS) {
            scope.badInput("refused " + peer + ": " + address + " is at its limit of " + MAX_CALLERS + " callers");
            Io.closeQuietly(caller);
            return;
        }
        callers.add(caller);
        scope.switchboard()
                .offer(address, peer)
                .ifPresentOrElse(circuit -> streams.apply(circuit).adopt(caller), () -> Io.closeQuietly(caller));
    }
}
