package radio.trellis.dstar.internal.gateway;

import java.time.Duration;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.MalformedException;
import radio.trellis.api.connection.Address;
import radio.trellis.api.connection.CloseReason;
import radio.trellis.api.connection.ConnectionHandler;
import radio.trellis.api.connection.Message;
import radio.trellis.api.driver.Redialer;
import radio.trellis.api.frame.Frame;
import radio.trellis.api.frame.Tnc2;
import radio.trellis.api.position.Aprs;
import radio.trellis.api.service.Scope;
import radio.trellis.api.service.State;
import radio.trellis.api.time.Backoff;
import radio.trellis.api.time.Timer;
import radio.trellis.api.user.Throttle;
import radio.trellis.dstar.internal.stream.Sink;
import radio.trellis.dstar.internal.wire.Dprs;
import radio.trellis.dstar.internal.wire.SlowData;

/** Joins radios' serial data to the rest of the node: DPRS to the IGate, and one module to D-RATS, both ways. */
final class SlowDataFeed {
    private static final Address DRATS = Address.local("drats.client");
    private static final Pattern NOT_FOR_GATING = Pattern.compile("[^:]*,(NOGATE|RFONLY|TCPIP|TCPXX)");
    /** What arrives together shares a transmission. */
    private static final Duration GATHER = Duration.ofMillis(200);
    /** Just over a minute on the air. */
    private static final int MAX_TRANSMISSION = 8192;

    private final Scope scope;
    private final boolean aprs;
    private final @Nullable Repeater dratsRepeater;
    private final @Nullable Redialer drats;
    private final Timer gather;
    /** A radio repeats its position for as long as it transmits. */
    private final Throttle positions = new Throttle(1, Duration.ofSeconds(30));

    private Bytes outgoing = Bytes.EMPTY;

    SlowDataFeed(Scope scope, boolean aprs, Optional<Repeater> dratsRepeater, Optional<State> saved) {
        this.scope = scope;
        this.aprs = aprs;
        this.dratsRepeater = dratsRepeater.orElse(null);
        this.gather = scope.timer(this::transmit);
        this.drats = dratsRepeater.isEmpty()
                ? null
                : new Redialer(
                        scope,
                        DRATS,
                        new Backoff(Duration.ofSeconds(1), Duration.ofMinutes(1)),
                        new FromDrats(),
                        saved.filter(state -> state.has("drats")).map(state -> state.getPart("drats")));
        saved.ifPresent(state -> {
            outgoing = state.getBytes("outgoing");
            state.restore("gather", gather);
        });
    }

    Sink listen(Repeater repeater) {
        SlowData slowData = new SlowData();
        Dprs dprs = new Dprs();
        return voice -> {
            Bytes serial = slowData.serialIn(voice);
            if (drats != null && repeater.equals(dratsRepeater) && !serial.isEmpty()) {
                drats.send(serial);
            }
            if (aprs) {
                dprs.read(serial).forEach(this::gate);
            }
        };
    }

    State save() {
        State state = State.part().put("outgoing", outgoing).put("gather", gather);
        return drats == null ? state : state.put("drats", drats.save());
    }

    private void gate(Bytes packet) {
        try {
            Frame frame = Tnc2.parse(packet);
            if (!NOT_FOR_GATING.matcher(packet.toLatin1()).lookingAt()
                    && positions.admit(frame.source().toString(), scope.now())) {
                scope.switchboard()
                        .dial(Aprs.IGATE_HEARD, new ConnectionHandler() {
                            @Override
                            public void received(Message message) {}

                            @Override
                            public void closed(CloseReason reason) {
                                scope.counter(
                                                reason.kind() == CloseReason.Kind.NORMAL
                                                        ? "positions gated"
                                                        : "positions not gated")
                                        .increment();
                            }
                        })
                        .send(Message.stream(frame.encode()));
            }
        } catch (MalformedException e) {
            scope.badInput("a DPRS report that is no APRS packet: " + e.getMessage());
        }
    }

    private void transmit() {
        if (dratsRepeater != null && !outgoing.isEmpty()) {
            dratsRepeater.play("DATA", SlowData.ofSerial(outgoing));
        }
        outgoing = Bytes.EMPTY;
    }

    private final class FromDrats implements Redialer.Listener {
        @Override
        public void connected() {
            scope.counter("D-RATS attached").set(1);
        }

        @Override
        public void received(Message message) {
            if (outgoing.length() + message.bytes().length() > MAX_TRANSMISSION) {
                transmit();
            }
            outgoing = outgoing.concat(message.bytes());
            if (!gather.isRunning()) {
                gather.start(GATHER);
            }
        }

        @Override
        public void disconnected(String reason) {
            scope.counter("D-RATS attached").set(0);
        }
    }
}
