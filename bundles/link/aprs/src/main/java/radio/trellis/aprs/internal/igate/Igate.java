package radio.trellis.aprs.internal.igate;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.common.MalformedException;
import radio.trellis.api.common.Pid;
import radio.trellis.api.connection.Address;
import radio.trellis.api.connection.CloseReason;
import radio.trellis.api.frame.Frame;
import radio.trellis.api.frame.Hop;
import radio.trellis.api.port.Packet;
import radio.trellis.api.port.Port;
import radio.trellis.api.port.PortListener;
import radio.trellis.api.position.Aprs;
import radio.trellis.api.service.Counter;
import radio.trellis.api.service.Scope;
import radio.trellis.api.service.Service;
import radio.trellis.api.service.State;
import radio.trellis.api.text.AirText;
import radio.trellis.api.text.Table;
import radio.trellis.aprs.internal.packet.TextPacket;

/** Passes APRS packets from the radio to APRS-IS and, where the sysop allows it, messages the other way. */
public final class Igate implements Service, PortListener {
    private static final int STATE_VERSION = 1;
    private static final int MAX_INFORMATION = 256;
    private static final Duration MAX_DELAY = Duration.ofSeconds(15);
    private static final Duration RATE_PERIOD = Duration.ofMinutes(1);

    private final Scope scope;
    private final IgateSettings settings;
    private final ToRadio toRadio;
    private final ServerLink server;
    private final Deque<Long> transmittedAt = new ArrayDeque<>();
    private final Counter uploaded;
    private final Counter filtered;
    private final Counter discarded;
    private final Counter transmitted;
    private final Counter overRate;
    private final Counter refused;

    public Igate(Scope scope, IgateSettings settings) {
        this.scope = scope;
        this.settings = settings;
        this.toRadio = new ToRadio(settings);
        this.uploaded = scope.counter("to the internet");
        this.filtered = scope.counter("kept off the internet");
        this.discarded = scope.counter("not taken by the server");
        this.transmitted = scope.counter("to the radio");
        this.overRate = scope.counter("over the rate limit");
        this.refused = scope.counter("not taken by the port");
        Optional<State> saved = scope.inherited(STATE_VERSION);
        saved.ifPresent(state -> {
            toRadio.restore(state.getPart("stations"));
            state.getList("transmitted").forEach(entry -> transmittedAt.add(entry.getLong("at")));
        });
        this.server =
                new ServerLink(scope, settings.login(), this::fromServer, saved.map(state -> state.getPart("server")));
        scope.ports().subscribe(this);
        takeFramesAt(Aprs.IGATE_OWN, packet -> upload(packet.withPath(List.of("TCPIP*"))));
        takeFramesAt(Aprs.IGATE_HEARD, packet -> gate(packet, "qAR"));
    }

    @Override
    public void received(Packet packet) {
        Frame frame = TextPacket.aprsFrameIn(packet);
        if (frame == null || !settings.listensOn(packet.port())) {
            return;
        }
        String port = packet.port().name();
        TextPacket heard = TextPacket.of(frame);
        if (!settings.transmit().isEmpty()) {
            toRadio.heard(port, frame, heard, scope.now());
        }
        // qAO tells the network that this IGate cannot bring an answer back.
        gate(heard, settings.transmit().contains(port) ? "qAR" : "qAO");
    }

    @Override
    public State save() {
        return State.version(STATE_VERSION)
                .put("server", server.save())
                .put("stations", toRadio.save())
                .put("transmitted", transmittedAt, at -> State.part().put("at", at.longValue()));
    }

    String status() {
        String toRadioPorts = settings.transmit().isEmpty() ? "off" : "on " + String.join(", ", settings.transmit());
        return "Server: " + AirText.display(server.status())
                + "\nRadio to internet: " + uploaded.value() + " packets"
                + "\nInternet to radio (" + toRadioPorts + "): " + transmitted.value() + " packets";
    }

    Table stationsInReach() {
        return toRadio.stationsInReach(scope.now());
    }

    private CloseReason gate(TextPacket heard, String construct) {
        Optional<TextPacket> packet = ToInternet.filter(heard);
        if (packet.isEmpty()) {
            filtered.increment();
            return CloseReason.refused("such a packet stays on the radio");
        }
        List<String> path = new ArrayList<>(packet.get().path());
        path.addAll(List.of(construct, call().toString()));
        return upload(packet.get().withPath(path));
    }

    private CloseReason upload(TextPacket packet) {
        boolean sent = server.send(packet);
        (sent ? uploaded : discarded).increment();
        return sent ? CloseReason.NORMAL : CloseReason.unreachable(server.status());
    }

    private void takeFramesAt(Address address, Function<TextPacket, CloseReason> taker) {
        scope.switchboard().listen(address, connection -> message -> {
            try {
                Frame frame = Frame.decode(message.bytes());
                connection.close(
                        frame.isUi() ? taker.apply(TextPacket.of(frame)) : CloseReason.refused("not a UI frame"));
            } catch (MalformedException e) {
                connection.close(CloseReason.refused("not AX.25: " + e.getMessage()));
            }
        });
    }

    private void fromServer(TextPacket packet) {
        if (settings.transmit().isEmpty()) {
            return;
        }
        for (String name : toRadio.portsFor(packet, scope.now())) {
            if (isOverRate()) {
                overRate.increment();
            } else if (scope.ports()
                    .find(name)
                    .filter(port -> transmit(port, packet))
                    .isPresent()) {
                transmittedAt.add(scope.now());
                toRadio.sent(name, packet, scope.now());
                transmitted.increment();
            } else {
                refused.increment();
            }
        }
    }

    private boolean transmit(Port port, TextPacket packet) {
        Bytes wrapped = Bytes.latin1("}" + packet.withPath(List.of("TCPIP", call() + "*")));
        return wrapped.length() <= MAX_INFORMATION
                && port.clearAt() - scope.now() <= MAX_DELAY.toNanos()
                && port.transmit(Frame.ui(Aprs.DESTINATION, call(), Hop.unused(settings.via()), Pid.TEXT, wrapped));
    }

    private boolean isOverRate() {
        while (!transmittedAt.isEmpty() && scope.now() - transmittedAt.getFirst() >= RATE_PERIOD.toNanos()) {
            transmittedAt.removeFirst();
        }
        return transmittedAt.size() >= settings.rate();
    }

    private Callsign call() {
        return settings.login().call();
    }
}
