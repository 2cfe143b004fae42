package radio.trellis.testkit;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Queue;
import java.util.function.Consumer;
import java.util.random.RandomGenerator;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.port.Channel;
import radio.trellis.api.port.DriverLink;
import radio.trellis.api.port.PortDriver;
import radio.trellis.api.port.Ports;
import radio.trellis.core.internal.loop.Loop;

/** A TNC and its radio on a {@link RadioChannel}. Like a KISS TNC, it sends all that it holds in one transmission. */
public final class Radio {
    private static final long TAIL = Duration.ofMillis(10).toNanos();

    private record Outgoing(Bytes bytes, Runnable onSent) {}

    private final Loop loop;
    private final RadioChannel channel;
    private final RandomGenerator random;
    private final Queue<Outgoing> queue = new ArrayDeque<>();
    private Consumer<Bytes> receiver = frame -> {};
    private boolean ackMode;
    private double persistence = 1;
    private long slotTime;
    private long carrierDetectTime;
    private boolean contending;
    private boolean keyed;
    private long keyedAt;
    private long unkeyedAt = -1;
    private long lastArrival;
    private long longestTransmission;
    private long timeOnAir;

    Radio(Loop loop, RadioChannel channel) {
        this.loop = loop;
        this.channel = channel;
        this.random = loop.newRandom();
    }

    /** Tells its port when each frame has left the air. Set it before the radio is given to a port. */
    public Radio withAckMode() {
        ackMode = true;
        return this;
    }

    /**
     * Contends like a real TNC: on a clear channel it waits a slot, then keys up with a probability, and it takes half
     * a slot to notice another's carrier, so two radios can collide. By default it keys up at once and never does.
     */
    public Radio withPersistence(double probability, Duration slot) {
        persistence = probability;
        slotTime = slot.toNanos();
        carrierDetectTime = slotTime / 2;
        return this;
    }

    public Duration longestTransmission() {
        return Duration.ofNanos(longestTransmission);
    }

    public Duration timeOnAir() {
        return Duration.ofNanos(timeOnAir);
    }

    Channel channel() {
        return channel.properties();
    }

    void drive(Ports ports, String portName) {
        new Driver(ports, portName).link.up("simulated");
    }

    void onReceive(Consumer<Bytes> newReceiver) {
        receiver = newReceiver;
    }

    void transmit(Bytes frame, Runnable onSent) {
        queue.add(new Outgoing(frame, onSent));
        contend();
    }

    void receive(Bytes frame, long delay) {
        lastArrival = Math.max(lastArrival, loop.now() + delay);
        loop.schedule(lastArrival, () -> receiver.accept(frame));
    }

    boolean wasKeyedAfter(long time) {
        return (keyed && keyedAt < loop.now()) || unkeyedAt > time;
    }

    private void contend() {
        if (!keyed && !contending && !queue.isEmpty()) {
            contending = true;
            after(slotTime, this::tryToKeyUp);
        }
    }

    private void tryToKeyUp() {
        contending = false;
        if (!channel().fullDuplex() && channel.neighboursOf(this).stream().anyMatch(this::hearsCarrierOf)) {
            return;
        }
        if (random.nextDouble() < persistence) {
            keyed = true;
            keyedAt = loop.now();
            after(channel().keyUpTime(), this::sendNext);
        } else {
            contend();
        }
    }

    private boolean hearsCarrierOf(Radio other) {
        return other.keyed && loop.now() - other.keyedAt >= carrierDetectTime;
    }

    private void sendNext() {
        Outgoing next = queue.poll();
        if (next == null) {
            after(channel().isWire() ? 0 : TAIL, this::unkey);
            return;
        }
        long start = loop.now();
        after(channel().airtime(next.bytes()), () -> {
            channel.carry(new RadioChannel.Sent(this, next.bytes(), loop.now()), start);
            next.onSent().run();
            sendNext();
        });
    }

    private void unkey() {
        keyed = false;
        unkeyedAt = loop.now();
        timeOnAir += unkeyedAt - keyedAt;
        longestTransmission = Math.max(longestTransmission, unkeyedAt - keyedAt);
        channel.neighboursOf(this).forEach(Radio::contend);
        contend();
    }

    private void after(long delay, Runnable task) {
        loop.schedule(loop.now() + delay, task);
    }

    private final class Driver implements PortDriver {
        private final DriverLink link;

        Driver(Ports ports, String portName) {
            link = ports.attach(portName, this);
            onReceive(link::received);
        }

        @Override
        public void transmit(Bytes frame, int ticket) {
            Radio.this.transmit(frame, ackMode ? () -> link.leftAir(ticket) : () -> {});
        }

        @Override
        public boolean confirmsTransmission() {
            return ackMode;
        }
    }
}
