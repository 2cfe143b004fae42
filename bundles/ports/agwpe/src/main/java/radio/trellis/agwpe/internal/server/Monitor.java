package radio.trellis.agwpe.internal.server;

import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.function.Supplier;
import radio.trellis.agwpe.internal.wire.AgwFrame;
import radio.trellis.api.connection.Message;
import radio.trellis.api.monitor.ModulusGuess;
import radio.trellis.api.port.Packet;
import radio.trellis.api.port.Port;
import radio.trellis.api.port.PortListener;
import radio.trellis.api.service.Scope;
import radio.trellis.api.service.State;

/** Shows the ports' traffic to the clients that asked for it, raw or as text. */
final class Monitor implements PortListener {
    private static final long BUCKET = Duration.ofSeconds(10).toNanos();
    private static final int BUCKETS = 12;

    private final Scope scope;
    private final ServerSettings settings;
    private final List<Client> clients;
    private final ModulusGuess modulus = new ModulusGuess();

    /** Bytes received, by port and then by the number of the ten seconds in which they came. */
    private final Map<String, NavigableMap<Long, Long>> traffic = new HashMap<>();

    Monitor(Scope scope, ServerSettings settings, List<Client> clients) {
        this.scope = scope;
        this.settings = settings;
        this.clients = clients;
    }

    @Override
    public void received(Packet packet) {
        recent(packet.port()).merge(scope.now() / BUCKET, (long) packet.bytes().length(), Long::sum);
        show(packet, false);
    }

    @Override
    public void transmitted(Packet packet) {
        show(packet, true);
    }

    /** How many bytes a port has received in the last two minutes. */
    long recentBytes(Port port) {
        return recent(port).values().stream().mapToLong(Long::longValue).sum();
    }

    State save() {
        return modulus.save();
    }

    void restore(State state) {
        modulus.restore(state);
    }

    private NavigableMap<Long, Long> recent(Port port) {
        NavigableMap<Long, Long> buckets = traffic.computeIfAbsent(port.name(), name -> new TreeMap<>());
        buckets.headMap(scope.now() / BUCKET - BUCKETS, true).clear();
        return buckets;
    }

    private void show(Packet packet, boolean ours) {
        if (!ours || settings.shareTransmitted()) {
            sendTo(
                    Client::wantsRawFrames,
                    () -> AgwFrame.raw(
                            Stations.indexOf(packet.port()),
                            packet.frame()
                                    .map(frame -> frame.source().toString())
                                    .orElse(""),
                            packet.frame()
                                    .map(frame -> frame.destination().toString())
                                    .orElse(""),
                            packet.bytes()));
        }
        packet.frame().ifPresent(frame -> {
            modulus.observe(packet.port().name(), frame);
            sendTo(
                    Client::isMonitoring,
                    () -> MonitorText.describe(
                            Stations.indexOf(packet.port()),
                            modulus.takeApart(packet.port().name(), frame),
                            ours,
                            scope.wallClock().atZone(settings.zone()).toLocalTime()));
        });
    }

    /** Makes the frame once, and only if somebody wants it. */
    private void sendTo(Predicate<Client> wants, Supplier<AgwFrame> frame) {
        Message encoded = null;
        for (Client client : clients) {
            if (wants.test(client)) {
                encoded = encoded != null ? encoded : Message.stream(frame.get().encode());
                client.send(encoded);
            }
        }
    }
}
