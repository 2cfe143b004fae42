package radio.trellis.core.internal.port;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.common.MalformedException;
import radio.trellis.api.common.Registration;
import radio.trellis.api.frame.Frame;
import radio.trellis.api.port.Channel;
import radio.trellis.api.port.Heard;
import radio.trellis.api.port.Port;
import radio.trellis.api.port.PortCounters;
import radio.trellis.api.port.PortState;
import radio.trellis.api.port.Transmission;
import radio.trellis.api.text.AirText;
import radio.trellis.core.internal.loop.Agenda;
import radio.trellis.core.internal.loop.Loop;
import radio.trellis.core.internal.loop.ThrottledLog;
import radio.trellis.core.internal.service.Services;

/** A port. It exists once its section or its driver has appeared, and is visible while it has a section. */
final class NodePort implements Port {
    private static final Logger LOG = LoggerFactory.getLogger("trellis");
    private static final long REST_NANOS = 2_000_000;
    private static final PortSettings UNDEFINED =
            new PortSettings(0, "", "", Optional.empty(), OptionalInt.empty(), Duration.ZERO, false, false);

    private final Object lock;
    private final Loop loop;
    private final PortTable table;
    private final String name;
    private final ThrottledLog log;
    private final HeardList heard = new HeardList();
    private final TransmitQueue queue = new TransmitQueue(this::finished);
    private final Traffic received = new Traffic();
    private final Traffic sent = new Traffic();
    private long badInput;
    private long dropped;

    private PortSettings settings = UNDEFINED;
    private boolean defined;
    private Channel channel = Channel.WIRE;
    private PortState state;
    private @Nullable Attachment driver;
    private int driverBitrate = 1200;
    private boolean driverConfirms;
    private String lastPlugin = "";
    private long lastHandOver;
    private Registration graceTimer = () -> {};
    private Registration airTimer = () -> {};
    private long airDeadline = Agenda.NEVER;

    NodePort(Object lock, Loop loop, PortTable table, String name) {
        this.lock = lock;
        this.loop = loop;
        this.table = table;
        this.name = name;
        this.log = new ThrottledLog(loop, "port " + name);
        this.state = new PortState(false, "its driver is not running", loop.now());
    }

    @Override
    public String name() {
        return name;
    }

    @Override
    public int number() {
        synchronized (lock) {
            return settings.number();
        }
    }

    @Override
    public String description() {
        synchronized (lock) {
            return settings.description();
        }
    }

    @Override
    public String driver() {
        synchronized (lock) {
            return settings.driver();
        }
    }

    @Override
    public Optional<Callsign> call() {
        synchronized (lock) {
            return table.nodeCall().isPresent() && settings.call().isPresent() ? settings.call() : table.nodeCall();
        }
    }

    @Override
    public Channel channel() {
        synchronized (lock) {
            return channel;
        }
    }

    @Override
    public PortState state() {
        synchronized (lock) {
            return state;
        }
    }

    @Override
    public PortCounters counters() {
        synchronized (lock) {
            return new PortCounters(
                    received.frames,
                    received.bytes,
                    Duration.ofNanos(received.airtime),
                    sent.frames,
                    sent.bytes,
                    Duration.ofNanos(sent.airtime),
                    badInput,
                    dropped);
        }
    }

    @Override
    public List<Heard> heard() {
        synchronized (lock) {
            return heard.latestFirst();
        }
    }

    @Override
    public Optional<Heard> heard(Callsign station) {
        synchronized (lock) {
            return heard.find(station);
        }
    }

    @Override
    public boolean transmit(Bytes frame) {
        return enqueue(frame, decodeQuietly(frame), null).isPresent();
    }

    @Override
    public boolean transmit(Frame frame) {
        return enqueue(frame.encode(), Optional.of(frame), null).isPresent();
    }

    @Override
    public int queued() {
        synchronized (lock) {
            return queue.size();
        }
    }

    @Override
    public long clearAt() {
        synchronized (lock) {
            return queue.clearAt(loop.now(), channel);
        }
    }

    @Override
    public String toString() {
        return name;
    }

    Optional<Transmission> transmit(Bytes frame, Transmission.Listener listener) {
        return enqueue(frame, decodeQuietly(frame), listener).map(entry -> () -> confirm(entry));
    }

    boolean isDefined() {
        return defined;
    }

    boolean isUnused() {
        return !isDefined() && driver == null;
    }

    void define(PortSettings newSettings) {
        settings = newSettings;
        defined = !settings.equals(UNDEFINED);
        settingsChanged();
    }

    void undefine() {
        queue.dropAll();
        define(UNDEFINED);
    }

    void settingsChanged() {
        int bitrate = settings.bitrate().orElse(driverBitrate);
        channel = bitrate == 0 ? Channel.WIRE : new Channel(bitrate, settings.txDelay(), settings.fullDuplex());
        if (driver != null) {
            driver.announceSettings();
        }
        table.publish(new PortEvent.Changed(this));
    }

    void attach(Attachment attachment) {
        graceTimer.close();
        driver = attachment;
        driverBitrate = attachment.defaultBitrate;
        driverConfirms = attachment.confirms;
        lastPlugin = attachment.plugin();
        settingsChanged();
        advance();
    }

    void detach(Attachment attachment) {
        if (isDrivenBy(attachment)) {
            driver = null;
            graceTimer = loop.schedule(loop.now() + Services.GRACE.toNanos(), table::giveUpOnMissingDrivers);
        }
    }

    boolean isDrivenBy(Attachment attachment) {
        return attachment.equals(driver);
    }

    void giveUpOnMissingDriver(Predicate<String> mayReturn) {
        if (driver == null && !mayReturn.test(lastPlugin)) {
            graceTimer.close();
            setState(false, "its driver is not running");
        }
    }

    void setState(boolean up, String reason) {
        if (up == state.up() && reason.equals(state.reason())) {
            return;
        }
        state = new PortState(up, reason, up == state.up() ? state.since() : loop.now());
        if (up) {
            LOG.info("port {}: {}", name, AirText.display(state.toString()));
        } else if (isDefined()) {
            log.warn(state.toString());
            queue.dropAll();
        }
        table.publish(new PortEvent.Changed(this));
    }

    void received(Bytes bytes) {
        if (!isDefined()) {
            return;
        }
        if (bytes.isEmpty() || bytes.length() > MAX_FRAME) {
            badInput("a frame of " + bytes.length() + " bytes; the limit is " + MAX_FRAME);
            return;
        }
        long now = loop.now();
        received.count(bytes, channel.airtime(bytes.length()));
        Optional<Frame> frame = decodeReceived(bytes);
        if (frame.isPresent()) {
            heard.record(frame.get(), now);
        }
        if (!channel.fullDuplex()) {
            queue.channelWasBusy(now, channel.airtime(bytes.length()), channel);
            advance();
        }
        table.publish(new PortEvent.Received(new PortPacket(this, bytes, frame, now)));
    }

    void badInput(String cause) {
        badInput++;
        log.warn("bad input: " + cause);
    }

    void leftAir(int ticket) {
        queue.findInTnc(ticket).ifPresent(this::confirm);
    }

    boolean hasRested() {
        return loop.now() - lastHandOver > REST_NANOS;
    }

    TransmitQueue.@Nullable Entry handOver() {
        long now = loop.now();
        TransmitQueue.Entry entry = driver == null ? null : queue.handOver(now, channel, driver.bufferSize);
        if (entry != null) {
            lastHandOver = now;
            sent.count(entry.bytes, entry.airtime);
            table.publish(new PortEvent.Transmitted(new PortPacket(this, entry.bytes, entry.frame, now)));
            advance();
        }
        return entry;
    }

    private Optional<TransmitQueue.Entry> enqueue(
            Bytes bytes, Optional<Frame> frame, Transmission.@Nullable Listener listener) {
        synchronized (lock) {
            String refusal = refusal(bytes, frame);
            if (refusal == null) {
                TransmitQueue.Entry entry = new TransmitQueue.Entry(bytes, frame, channel.airtime(bytes), listener);
                if (queue.add(entry, loop.now(), channel)) {
                    advance();
                    return Optional.of(entry);
                }
                refusal = "the transmit queue is full";
            }
            dropped++;
            log.warn("frame not sent: " + refusal);
            return Optional.empty();
        }
    }

    private @Nullable String refusal(Bytes bytes, Optional<Frame> frame) {
        if (!settings.transmit()) {
            return isDefined() ? "the port is set to transmit = no" : "the port has been removed";
        }
        Optional<Callsign> call = call();
        if (call.isEmpty() || call.get().isPlaceholder()) {
            return "the node has no valid callsign";
        }
        if (frame.isPresent() && frame.get().source().isPlaceholder()) {
            return frame.get().source() + " is a placeholder, not a callsign";
        }
        if (bytes.isEmpty() || bytes.length() > MAX_FRAME) {
            return "it has " + bytes.length() + " bytes; the limit is " + MAX_FRAME;
        }
        return state.up() ? null : "the port is " + state;
    }

    private void confirm(TransmitQueue.Entry entry) {
        synchronized (lock) {
            queue.confirm(entry, loop.now());
            advance();
        }
    }

    /** Retires the frames whose time has passed, feeds the driver, and sets the timer for the next. */
    private void advance() {
        if (queue.expire(loop.now(), driverConfirms) && driverConfirms) {
            log.warn("the TNC did not confirm a frame; if it has no ACKMODE, set ackmode = no");
        }
        if (driver != null && queue.hasWaiting()) {
            driver.feed();
        }
        long deadline = queue.nextDeadline(driverConfirms);
        if (deadline != airDeadline) {
            airTimer.close();
            airDeadline = deadline;
            if (deadline != Agenda.NEVER) {
                airTimer = loop.schedule(deadline, this::airtimePassed);
            }
        }
    }

    private void airtimePassed() {
        synchronized (lock) {
            advance();
        }
    }

    private void finished(TransmitQueue.Entry entry, boolean wasSent) {
        if (!wasSent) {
            dropped++;
        }
        if (entry.listener != null) {
            entry.listener.finished(wasSent);
        }
    }

    private Optional<Frame> decodeReceived(Bytes bytes) {
        try {
            return Optional.of(Frame.decode(bytes));
        } catch (MalformedException e) {
            if (!table.expectsRaw(name)) {
                badInput("not AX.25: " + e.getMessage());
            }
            return Optional.empty();
        }
    }

    private static Optional<Frame> decodeQuietly(Bytes bytes) {
        try {
            return Optional.of(Frame.decode(bytes));
        } catch (MalformedException e) {
            return Optional.empty();
        }
    }

    private static final class Traffic {
        private long frames;
        private long bytes;
        private long airtime;

        void count(Bytes frame, long frameAirtime) {
            frames++;
            bytes += frame.length();
            airtime += frameAirtime;
        }
    }
}
