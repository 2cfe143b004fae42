package radio.trellis.core.internal.host;

import java.io.IOException;
import java.nio.channels.NetworkChannel;
import java.nio.channels.SelectableChannel;
import java.time.Duration;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import radio.trellis.api.common.Endpoint;
import radio.trellis.api.common.Registration;
import radio.trellis.api.service.Scope;
import radio.trellis.api.time.Backoff;
import radio.trellis.api.time.Timer;
import radio.trellis.core.internal.loop.EventLoop;

/** A socket on a local address, which keeps trying to bind for as long as the address is in use or missing. */
abstract class BoundSocket<C extends SelectableChannel & NetworkChannel> implements Registration {
    private final EventLoop loop;
    private final Endpoint endpoint;
    private final int interest;
    private final Timer retry;
    private final Backoff backoff = new Backoff(Duration.ofMillis(250), Duration.ofSeconds(15));
    private volatile @Nullable C channel;
    private volatile boolean closed;

    BoundSocket(EventLoop loop, Scope scope, Endpoint endpoint, int interest) {
        this.loop = loop;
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

    /** Binds on the calling thread, so that the address answers as soon as its service has started. */
    final void bind() {
        try {
            C opened = open();
            channel = opened;
            opened.configureBlocking(false);
            opened.bind(endpoint.resolve());
            loop.execute(() -> watch(opened));
        } catch (IOException e) {
            failed(e);
        }
    }

    @Override
    public final void close() {
        closed = true;
        retry.cancel();
        Io.closeQuietly(channel);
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

    private void failed(IOException problem) {
        Io.closeQuietly(channel);
        channel = null;
        if (!closed) {
            report(Optional.of("cannot listen on " + endpoint + ": " + Io.describe(problem)));
            retry.start(backoff.next());
        }
    }
}
