package radio.trellis.agwpe.internal.driver;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import radio.trellis.agwpe.internal.wire.AgwDecoder;
import radio.trellis.agwpe.internal.wire.AgwFrame;
import radio.trellis.agwpe.internal.wire.Login;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.MalformedException;
import radio.trellis.api.connection.Address;
import radio.trellis.api.connection.Message;
import radio.trellis.api.driver.Redialer;
import radio.trellis.api.port.DriverLink;
import radio.trellis.api.service.Counter;
import radio.trellis.api.service.Scope;
import radio.trellis.api.service.Service;
import radio.trellis.api.service.State;
import radio.trellis.api.time.Backoff;

/**
 * One connection to an AGWPE server, and the ports on its radios. Only raw frames are used: servers differ too much in
 * their connected mode, and the node has its own.
 */
public final class Modem implements Service {
    private static final int STATE_VERSION = 1;

    private final ModemSettings server;
    private final Map<Integer, DriverLink> ports = new TreeMap<>();
    private final AgwDecoder decoder = new AgwDecoder();
    private final Counter skipped;
    private final Redialer line;
    private Bytes loginSent = Bytes.EMPTY;

    public Modem(Scope scope, List<ModemSettings> sharing) {
        this.server = sharing.get(0);
        this.skipped = scope.counter("frames skipped");
        Optional<State> saved = scope.inherited(STATE_VERSION);
        this.line = new Redialer(
                scope,
                Address.tcp(server.address()),
                new Backoff(Duration.ofMillis(250), Duration.ofSeconds(10)),
                new LineListener(),
                saved.map(state -> state.getPart("line")));
        if (line.isUp()) {
            decoder.startFrom(saved.orElseThrow().getBytes("unread"));
            loginSent = saved.orElseThrow().getBytes("login");
        }
        for (ModemSettings settings : sharing) {
            // Two ports hold one channel for a moment when a reload swaps them.
            ports.computeIfAbsent(
                    settings.channel(),
                    channel -> scope.ports().attach(settings.port(), (frame, ticket) -> transmit(channel, frame)));
        }
        passBackPressure();
        scope.execute(() -> {
            if (line.isUp() && !loginSent.equals(Login.fingerprint(server.login()))) {
                line.drop("the login has changed");
            }
            showState();
        });
    }

    @Override
    public State save() {
        return State.version(STATE_VERSION)
                .put("line", line.save())
                .put("unread", decoder.unread())
                .put("login", loginSent);
    }

    private void transmit(int channel, Bytes frame) {
        // Quirk: BPQ hangs up on a frame that stalls, so each is written in one piece.
        line.send(AgwFrame.raw(channel, "", "", frame).encode());
        if (!line.isWritable()) {
            passBackPressure();
        }
    }

    private void decoded(AgwFrame frame) {
        // Quirk: BPQ, and Dire Wolf before 1.8, put 0 in the first byte of the data whatever the port.
        DriverLink port = ports.get(frame.port());
        if (port == null || frame.kind() != 'K') {
            skipped.increment();
        } else {
            port.received(frame.data().slice(Math.min(1, frame.data().length())));
        }
    }

    private void showState() {
        for (DriverLink port : ports.values()) {
            if (line.isUp()) {
                port.up("connected to " + server.address());
            } else {
                line.problem().ifPresent(port::down);
            }
        }
        passBackPressure();
    }

    private void passBackPressure() {
        ports.values().forEach(port -> port.setReady(line.isWritable()));
    }

    private void badInput(String cause) {
        ports.values().iterator().next().badInput(cause);
    }

    private final class LineListener implements Redialer.Listener {
        @Override
        public void connected() {
            // Quirk: BPQ hangs up on any login, so none is sent unless the sysop gave one.
            server.login().ifPresent(login -> line.send(login.toFrame().encode()));
            loginSent = Login.fingerprint(server.login());
            // This toggles raw frames, so it is sent once a connection and never by a successor.
            line.send(AgwFrame.of(0, 'k', Bytes.EMPTY).encode());
            showState();
        }

        @Override
        public void received(Message message) {
            try {
                decoder.accept(message.bytes(), Modem.this::decoded);
            } catch (MalformedException e) {
                badInput(String.valueOf(e.getMessage()));
                line.drop("it does not speak AGWPE; is this its KISS port?");
            }
        }

        @Override
        public void writable() {
            passBackPressure();
        }

        @Override
        public void disconnected(String reason) {
            if (!decoder.unread().isEmpty()) {
                badInput("an AGWPE frame was cut short: the connection ended");
                decoder.startFrom(Bytes.EMPTY);
            }
            showState();
        }
    }
}
