package radio.trellis.aprs.internal.igate;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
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
import radio.trellis.api.service.Counter;
import radio.trellis.api.service.Scope;
import radio.trellis.api.service.Service;
import radio.trellis.api.service.State;
import radio.trellis.api.text.AirText;
import radio.trellis.api.text.Table;
import radio.trellis.aprs.internal.packet.TextPacket;

/** Passes APRS packets from the radio to APRS-IS and, where the sysop allows it, messages the other way. */
public final class Igate implements Service, PortListener {
    /** Takes one AX.25 frame of this node's own, such as a beacon, and hangs up saying whether it went. */
    private static final Address OWN_PACKETS = Address.local("igate");

    /** From the range that APRS keeps for software with no destination of its own. */
    private static final Callsign DESTINATION = Callsign.parse("APZTRL");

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
        scope.switchboard().listen(OWN_PACKETS, connection -> message -> connection.close(uploadOwn(message.bytes())));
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
        List<String> mark = List.of(settings.transmit().contains(port) ? "qAR" : "qAO", call().toString());
        ToInternet.filter(heard)
                .map(gated -> gated.withPath(
                        Stream.concat(gated.path().stream(), mark.stream()).toList()))
                .ifPresentOrElse(this::upload, filtered::increment);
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

    private boolean upload(TextPacket packet) {
        boolean sent = server.send(packet);
        (sent ? uploaded : discarded).increment();
        return sent;
    }

    private CloseReason uploadOwn(Bytes encoded) {
        try {
            Frame frame = Frame.decode(encoded);
            if (!frame.isUi()) {
                return CloseReason.refused("not a UI frame");
            }
            boolean sent = upload(TextPacket.of(frame).withPath(List.of("TCPIP*")));
            return sent ? CloseReason.NORMAL : CloseReason.unreachable(server.status());
        } catch (MalformedException e) {
            return CloseReason.refused("not AX.25: " + e.getMessage());
        }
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
                && port.transmit(Frame.ui(DESTINATION, call(), Hop.unused(settings.via()), Pid.TEXT, wrapped));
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
