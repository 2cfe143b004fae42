package radio.trellis.core.internal;

import java.time.Instant;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;
import radio.trellis.api.common.Endpoint;
import radio.trellis.api.connection.Switchboard;
import radio.trellis.api.port.Ports;
import radio.trellis.api.service.Counter;
import radio.trellis.api.service.Scope;
import radio.trellis.api.service.State;
import radio.trellis.api.socket.DatagramListener;
import radio.trellis.api.socket.UdpSocket;
import radio.trellis.api.time.Timer;
import radio.trellis.core.internal.host.HeldUdpSocket;
import radio.trellis.core.internal.host.Host;
import radio.trellis.core.internal.loop.Loop;
import radio.trellis.core.internal.service.Slot;
import radio.trellis.core.internal.service.Tenure;

/** One service's access to the kernel. */
final class ServiceScope implements Scope {
    private final Object lock;
    private final Loop loop;
    private final Tenure tenure;
    private final Slot slot;
    private final Ports ports;
    private final Switchboard switchboard;
    private final Supplier<Host> host;
    private final RandomGenerator random;

    ServiceScope(Object lock, Loop loop, Tenure tenure, Ports ports, Switchboard switchboard, Supplier<Host> host) {
        this.lock = lock;
        this.loop = loop;
        this.tenure = tenure;
        this.slot = tenure.slot();
        this.ports = ports;
        this.switchboard = switchboard;
        this.host = host;
        this.random = loop.newRandom();
    }

    @Override
    public String name() {
        return slot.name();
    }

    @Override
    public Optional<State> inherited(int newestVersion) {
        synchronized (lock) {
            Optional<State> saved = slot.saved();
            if (saved.isPresent() && saved.get().version() > newestVersion) {
                throw new IllegalStateException(slot + " was left live state of version "
                        + saved.get().version() + ", but reads only up to version " + newestVersion);
            }
            return saved;
        }
    }

    @Override
    public Ports ports() {
        return ports;
    }

    @Override
    public Switchboard switchboard() {
        return switchboard;
    }

    @Override
    public UdpSocket bindUdp(Endpoint endpoint, DatagramListener listener) {
        return HeldUdpSocket.bind(lock, tenure, host.get(), endpoint, listener);
    }

    @Override
    public <T> void offload(Callable<T> work, Consumer<T> done, Consumer<Exception> failed) {
        loop.offload(() -> {
            try {
                T result = work.call();
                execute(() -> done.accept(result));
            } catch (Exception e) {
                execute(() -> failed.accept(e));
            }
        });
    }

    @Override
    public RandomGenerator random() {
        return random;
    }

    @Override
    public Counter counter(String name) {
        synchronized (lock) {
            return slot.counter(name);
        }
    }

    @Override
    public void badInput(String cause) {
        counter("bad input").increment();
        slot.log().warn(cause);
    }

    @Override
    public void reportTrouble(String reason) {
        setTrouble(reason);
    }

    @Override
    public void clearTrouble() {
        setTrouble(null);
    }

    @Override
    public long now() {
        return loop.now();
    }

    @Override
    public Instant wallClock() {
        return loop.wallClock();
    }

    @Override
    public Timer timer(Runnable onExpiry) {
        return tenure.timer(onExpiry);
    }

    @Override
    public void execute(Runnable task) {
        tenure.execute(task);
    }

    private void setTrouble(@Nullable String reason) {
        synchronized (lock) {
            if (!tenure.isStopped()) {
                slot.setTrouble(tenure, reason);
            }
        }
    }
}
