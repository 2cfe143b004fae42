package radio.trellis.drats.internal.link;

import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.common.MalformedException;
import radio.trellis.api.common.Pid;
import radio.trellis.api.frame.Frame;
import radio.trellis.api.frame.Hop;
import radio.trellis.api.port.Packet;
import radio.trellis.api.port.Port;
import radio.trellis.api.service.Scope;
import radio.trellis.drats.internal.wire.Classic;
import radio.trellis.drats.internal.wire.Compact;
import radio.trellis.drats.internal.wire.Ddt2Frame;
import radio.trellis.drats.internal.wire.Deframer;

/** A port. It reads every encapsulation, and writes AX.25 UI frames or raw KISS. */
final class RadioLink extends Link {
    private static final Callsign DRATS = Callsign.parse("DRATS");
    private static final Duration MAX_BACKLOG = Duration.ofMinutes(1);
    private static final int MAX_SENDERS = 32;
    private static final Pattern ALIAS = Pattern.compile("(WIDE|TRACE|RELAY)\\d?");

    /** Quirk: D-RATS 0.4 drops the last two bytes of every KISS frame that it receives. */
    private static final Bytes PADDING = Bytes.latin1("\r\n");

    private final Scope scope;
    private final Hub hub;

    private final RadioSettings settings;
    private final boolean raw;

    private final Copies copies = new Copies();
    private final Map<String, Partial> partials = new LinkedHashMap<>();
    private final Spacer spacer;
    private int serial;

    private record Partial(Deframer classic, Compact.Joiner compact) {}

    RadioLink(Scope scope, Hub hub, String name, RadioSettings settings, boolean raw, boolean bridged) {
        super(name, bridged, true);
        this.scope = scope;
        this.hub = hub;
        this.settings = settings;
        this.raw = raw;
        this.spacer = new Spacer(scope, name);
        this.serial = scope.random().nextInt(256);
    }

    @Override
    boolean isUp() {
        return port().filter(port -> port.state().up()).isPresent();
    }

    @Override
    public String describe() {
        return (raw ? "raw KISS, " : "AX.25 UI, ") + (isUp() ? "up" : "down");
    }

    @Override
    boolean send(Ddt2Frame frame, Bytes classic, Reach reach) {
        Optional<Port> port = port();
        if (port.isEmpty() || backlog(port.get()).compareTo(MAX_BACKLOG) > 0) {
            return false;
        }
        List<Bytes> packets = packets(frame, classic, reach);
        if (raw) {
            spacer.addAll(packets);
            return true;
        }
        return !packets.isEmpty() && packets.stream().allMatch(port.get()::transmit);
    }

    @Override
    Pace pace(Reach reach) {
        boolean compact = speaksCompact(reach);
        Optional<Port> port = port();
        return new Pace(
                settings.paclen() - (compact ? Compact.HEADER : Classic.MAX_OVERHEAD + PADDING.length()),
                !compact,
                port.map(found -> found.channel().bitrate()).orElse(0),
                raw
                        ? 0
                        : path(reach).stream()
                                .mapToInt(hop -> isAlias(hop) ? Math.max(1, hop.ssid()) : 1)
                                .sum(),
                port.map(this::backlog).orElse(Duration.ZERO));
    }

    Spacer spacer() {
        return spacer;
    }

    void received(Packet packet) {
        Optional<Frame> decoded = packet.frame();
        if (decoded.isEmpty()) {
            // Raw KISS, or the garbled AX.25 addresses of D-RATS 0.4.2.
            partial("").classic().read(packet.bytes(), frame -> deliver(frame, "", Reach.PLAIN));
            return;
        }
        Frame ui = decoded.get();
        if (ui.isUi() && ui.uiPid() == Pid.TEXT && !ui.source().equals(settings.call())) {
            try {
                received(ui);
            } catch (MalformedException e) {
                scope.badInput(name() + ": " + e.getMessage());
            }
        }
    }

    private void received(Frame ui) throws MalformedException {
        String way = ui.source() + " " + ui.repeatedBy();
        Bytes information = ui.uiInformation();
        boolean addressed = ui.destination().equals(DRATS);
        if (!addressed && Compact.isCompact(ui)) {
            Optional<Bytes> whole =
                    Compact.isPiece(information) ? partial(way).compact().add(information) : Optional.of(information);
            if (whole.isPresent()) {
                deliver(Compact.decode(ui, whole.get()), way, new Reach(wayBack(ui), true));
            }
        } else if (addressed
                || partials.containsKey(way)
                || information.toLatin1().contains(Classic.START)) {
            boolean offers = information.toLatin1().endsWith(Compact.OFFER.toLatin1());
            partial(way).classic().read(information, frame -> deliver(frame, way, new Reach(wayBack(ui), offers)));
        }
    }

    private void deliver(Ddt2Frame frame, String way, Reach reach) {
        if (copies.isNew(frame, way, scope.now())) {
            hub.received(this, frame, reach);
        }
    }

    private Partial partial(String way) {
        if (partials.size() >= MAX_SENDERS && !partials.containsKey(way)) {
            partials.remove(partials.keySet().iterator().next());
        }
        return partials.computeIfAbsent(way, unused -> new Partial(hub.newDeframer(name()), new Compact.Joiner()));
    }

    private Optional<Port> port() {
        return scope.ports().find(name());
    }

    private List<Bytes> packets(Ddt2Frame frame, Bytes classic, Reach reach) {
        Optional<Callsign> destination = Compact.address(frame.destination());
        if (speaksCompact(reach) && destination.isPresent()) {
            scope.counter("compact frames sent").increment();
            return Compact.split(Compact.encode(frame, settings.call()), settings.paclen(), serial++).stream()
                    .map(piece -> ui(destination.get(), reach, piece))
                    .toList();
        }
        // D-RATS cannot join packets, so a classic frame is split only when the TNC would not take it whole.
        Bytes whole = classic.concat(settings.compact() && !raw ? Compact.OFFER : PADDING);
        List<Bytes> packets = new ArrayList<>();
        int count = (whole.length() + settings.tncBuffer() - 1) / settings.tncBuffer();
        for (int i = 0; i < count; i++) {
            Bytes piece = whole.slice(whole.length() * i / count, whole.length() * (i + 1) / count);
            packets.add(raw ? piece : ui(DRATS, reach, piece));
        }
        return packets;
    }

    private Bytes ui(Callsign destination, Reach reach, Bytes information) {
        return Frame.ui(destination, settings.call(), Hop.unused(path(reach)), Pid.TEXT, information)
                .encode();
    }

    private boolean speaksCompact(Reach reach) {
        return settings.compact() && !raw && reach.compact();
    }

    private List<Callsign> path(Reach reach) {
        return reach.path().isEmpty() ? settings.via() : reach.path();
    }

    private Duration backlog(Port port) {
        return Duration.ofNanos(Math.max(0, port.clearAt() - scope.now())).plus(spacer.backlog(port));
    }

    private static List<Callsign> wayBack(Frame ui) {
        List<Callsign> repeaters = ui.repeatedBy();
        return ui.returnPath().stream()
                .filter(hop -> repeaters.contains(hop) && !isAlias(hop))
                .toList();
    }

    private static boolean isAlias(Callsign hop) {
        return ALIAS.matcher(hop.base()).matches();
    }
}
