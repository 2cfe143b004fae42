package radio.trellis.core.internal.host;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.channels.NetworkChannel;
import java.nio.channels.SelectableChannel;
import java.nio.channels.UnsupportedAddressTypeException;
import java.time.Duration;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import radio.trellis.api.common.Endpoint;
import radio.trellis.api.common.Registration;
import radio.trellis.api.service.Scope;
import radio.trellis.api.time.Backoff;
import radio.trellis.api.time.Timer;
import radio.trellis.core.internal.loop.EventLoop;

/** A socket on a local address, which keeps trying to bind for as long as the address is in use or missing. */
abstract class BoundSocket<C extends SelectableChannel & NetworkChannel> implements Registration {
    private static final Pattern NUMERIC = Pattern.compile("[\\d.]+|.*:.*");

    private final EventLoop loop;
    private final Scope scope;
    private final Endpoint endpoint;
    private final int interest;
    private final Timer retry;
    private final Backoff backoff = new Backoff(Duration.ofMillis(250), Duration.ofSeconds(15));
    private volatile @Nullable C channel;
    private volatile boolean closed;

    BoundSocket(EventLoop loop, Scope scope, Endpoint endpoint, int interest) {
        this.loop = loop;
        this.scope = scope;
        this.endpoint = endpoint;
        this.interest = interest;
        this.retry = scope.timer(this::bind);
    }

    abstract C open() throws IOException;

    abstract void ready(C bound) throws IOException;

    /** Told why the socket is not bound, or with nothing that it is. */
    abstract void report(Optional<String> trouble);

    final @Nullable C channel() {
        return channel;
    }

    /**
     * Binds on the calling thread, so that the address answers as soon as its service has started. A name is looked up
     * elsewhere first, since a name server that is out of reach would hold up the whole node.
     */
    final void bind() {
        if (!endpoint.isLoopback() && !NUMERIC.matcher(endpoint.host()).matches()) {
            scope.offload(endpoint::resolve, this::bindTo, this::failed);
            return;
        }
        try {
            bindTo(endpoint.resolve());
        } catch (IOException e) {
            failed(e);
        }
    }

    @Override
    public final void close() {
        closed = true;
        retry.cancel();
        Io.closeQuietly(channel);
        // Quirk: Java keeps the port until the selector next wakes, which on an idle node may be never.
        loop.execute(() -> {});
    }

    private void bindTo(InetSocketAddress address) {
        try {
            C opened = open();
            channel = opened;
            opened.configureBlocking(false);
            opened.bind(address);
            loop.execute(() -> watch(opened));
        } catch (IOException | UnsupportedAddressTypeException e) {
            failed(e);
        }
    }

    private void watch(C bound) {
        try {
            if (closed) {
                bound.close();
                return;
            }
            loop.register(bound, interest, () -> poll(bound));
            backoff.reset();
            report(Optional.empty());
        } catch (IOException e) {
            failed(e);
        }
    }

    private void poll(C bound) {
        try {
            ready(bound);
        } catch (IOException e) {
            failed(e);
        }
    }

    private void failed(Exception problem) {
        Io.closeQuietly(channel);
        channel = null;
        if (!closed) {
            report(Optional.of("cannot listen on " + endpoint + ": " + Io.describe(problem)));
            retry.start(backoff.next());
        }
    }
}
