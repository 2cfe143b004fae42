package radio.trellis.beacon.internal;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.common.Pid;
import radio.trellis.api.connection.CloseReason;
import radio.trellis.api.connection.Connection;
import radio.trellis.api.connection.ConnectionHandler;
import radio.trellis.api.connection.Message;
import radio.trellis.api.frame.Frame;
import radio.trellis.api.frame.Hop;
import radio.trellis.api.port.Port;
import radio.trellis.api.position.Aprs;
import radio.trellis.api.service.Counter;
import radio.trellis.api.service.Scope;
import radio.trellis.api.service.Service;
import radio.trellis.api.service.State;
import radio.trellis.api.text.AirText;
import radio.trellis.api.time.Durations;
import radio.trellis.api.time.Timer;

/** Sends one UI frame at intervals. A beacon that cannot go out on time is skipped, never saved up. */
public final class Beacon implements Service {
    private static final int STATE_VERSION = 1;

    private final Scope scope;
    private final BeaconSettings settings;
    private final Counter sent;
    private final Counter skipped;
    private final Timer timer;

    /** When it was last sent; or, before the first time, when it was started. */
    private long since;

    private boolean hasSent;

    public Beacon(Scope scope, BeaconSettings settings) {
        this.scope = scope;
        this.settings = settings;
        this.sent = scope.counter("beacons sent");
        this.skipped = scope.counter("beacons skipped");
        this.timer = scope.timer(this::send);
        Optional<State> saved = scope.inherited(STATE_VERSION);
        since = saved.map(state -> state.getLong("since")).orElse(scope.now());
        hasSent = saved.map(state -> state.getBoolean("sent")).orElse(false);
        timer.startAt(due());
    }

    @Override
    public State save() {
        return State.version(STATE_VERSION).put("since", since).put("sent", hasSent);
    }

    /** Sends it now and starts the interval afresh. Returns where it went, in words. */
    String send() {
        Bytes information = information();
        List<String> takers = new ArrayList<>();
        for (Port port : ports()) {
            Optional<Frame> frame = settings.call().or(port::call).map(source -> frame(source, information));
            boolean lastHasLeft =
                    port.clearAt() - scope.now() < settings.every().toNanos();
            if (lastHasLeft && frame.isPresent() && port.transmit(frame.get())) {
                sent.increment();
                takers.add(port.name());
            } else {
                skipped.increment();
            }
        }
        if (settings.igate()) {
            settings.call().ifPresent(source -> gate(frame(source, information)));
        }
        since = scope.now();
        hasSent = true;
        timer.startAt(due());
        return (takers.isEmpty() ? "Not sent on any port" : "Sent on " + String.join(", ", takers))
                + (settings.igate() ? "; offered to the IGate" : "");
    }

    /** Where it goes, how often, how soon, and what it says. */
    List<String> describe() {
        Stream<String> gate = settings.igate() ? Stream.of("IGate") : Stream.empty();
        return List.of(
                Stream.concat(ports().stream().map(Port::name), gate).collect(Collectors.joining(", ")),
                Durations.format(settings.every()),
                Durations.format(Duration.ofNanos(due() - scope.now())),
                AirText.display(information()));
    }

    private void gate(Frame frame) {
        Connection gate = scope.switchboard().dial(Aprs.IGATE_OWN, new ConnectionHandler() {
            @Override
            public void received(Message message) {}

            @Override
            public void closed(CloseReason reason) {
                if (reason.kind() == CloseReason.Kind.NORMAL) {
                    scope.clearTrouble();
                } else {
                    scope.reportTrouble("the IGate did not take the beacon: " + reason);
                }
            }
        });
        gate.send(Message.stream(frame.encode()));
    }

    private Frame frame(Callsign source, Bytes information) {
        return Frame.ui(settings.to(), source, Hop.unused(settings.via()), Pid.TEXT, information);
    }

    private Bytes information() {
        return settings.content().at(scope.wallClock());
    }

    private List<Port> ports() {
        return scope.ports().all().stream().filter(settings.ports()).toList();
    }

    private long due() {
        return since + (hasSent ? settings.every() : settings.delay()).toNanos();
    }
}
