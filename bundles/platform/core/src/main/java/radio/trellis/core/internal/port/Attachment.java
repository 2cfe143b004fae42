package radio.trellis.core.internal.port;

import java.util.Optional;
import org.jspecify.annotations.Nullable;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.connection.CloseReason;
import radio.trellis.api.port.DriverLink;
import radio.trellis.api.port.Port;
import radio.trellis.api.port.PortDriver;
import radio.trellis.core.internal.service.Holding;
import radio.trellis.core.internal.service.Tenure;

/** One driver's hold on a port. Once another driver has the port, or this one has stopped, its calls do nothing. */
final class Attachment implements DriverLink, Holding {
    private final Object lock;
    private final NodePort port;
    private final Tenure tenure;
    private final PortDriver driver;

    // Asked once, so that the plugin is never called with the node's lock held.
    final int defaultBitrate;
    final int bufferSize;
    final boolean confirms;

    private final Runnable feeder = this::feedDriver;
    private boolean ready = true;
    private boolean feeding;

    Attachment(Object lock, NodePort port, Tenure tenure, PortDriver driver) {
        this.lock = lock;
        this.port = port;
        this.tenure = tenure;
        this.driver = driver;
        this.defaultBitrate = driver.defaultBitrate();
        this.bufferSize = driver.bufferSize();
        this.confirms = driver.confirmsTransmission();
    }

    String plugin() {
        return tenure.slot().plugin();
    }

    void announceSettings() {
        tenure.execute(() -> port().ifPresent(driver::configured));
    }

    /** Has the driver take what frames it can: a lone one at once, and a flood in batches. */
    void feed() {
        if (ready && !feeding) {
            feeding = true;
            if (port.hasRested()) {
                tenure.executeFirst(feeder);
            } else {
                tenure.execute(feeder);
            }
        }
    }

    @Override
    public Optional<Port> port() {
        synchronized (lock) {
            return port.isDefined() ? Optional.of(port) : Optional.empty();
        }
    }

    @Override
    public void up(String detail) {
        whileAttached(() -> port.setState(true, detail));
    }

    @Override
    public void down(String reason) {
        whileAttached(() -> port.setState(false, reason));
    }

    @Override
    public void received(Bytes frame) {
        synchronized (lock) {
            if (port.isDrivenBy(this)) {
                port.received(frame);
            }
        }
    }

    @Override
    public void badInput(String cause) {
        whileAttached(() -> port.badInput(cause));
    }

    @Override
    public void leftAir(int ticket) {
        whileAttached(() -> port.leftAir(ticket));
    }

    @Override
    public void setReady(boolean nowReady) {
        whileAttached(() -> {
            ready = nowReady;
            feed();
        });
    }

    @Override
    public void close() {
        synchronized (lock) {
            detach();
        }
    }

    @Override
    public void detach() {
        tenure.slot().drop(this);
        port.detach(this);
    }

    @Override
    public boolean resumeUnder(Tenure running) {
        return true;
    }

    @Override
    public void release(CloseReason reason) {
        detach();
    }

    private void whileAttached(Runnable action) {
        synchronized (lock) {
            if (port.isDrivenBy(this)) {
                action.run();
            }
        }
    }

    private void feedDriver() {
        for (TransmitQueue.Entry entry = take(); entry != null; entry = take()) {
            try {
                driver.transmit(entry.bytes, entry.ticket);
            } catch (RuntimeException e) {
                tenure.blame(e);
            }
        }
    }

    private TransmitQueue.@Nullable Entry take() {
        synchronized (lock) {
            TransmitQueue.Entry entry = ready && port.isDrivenBy(this) ? port.handOver() : null;
            feeding = entry != null;
            return entry;
        }
    }
}
