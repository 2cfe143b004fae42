package radio.trellis.kiss.internal;

import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.MalformedException;
import radio.trellis.api.connection.Message;
import radio.trellis.api.driver.Redialer;
import radio.trellis.api.service.Counter;
import radio.trellis.api.service.Scope;
import radio.trellis.api.service.Service;
import radio.trellis.api.service.State;
import radio.trellis.api.time.Backoff;
import radio.trellis.api.time.Durations;
import radio.trellis.api.time.Timer;

/** One KISS TNC on a socket or a serial line, and the ports on its channels. */
public final class Tnc implements Service {
    /** A TNC that loses power forgets its parameters, and a serial line does not show that it has. */
    static final Duration REFRESH = Duration.ofMinutes(5);

    /** A frame that pauses for this long was cut; its rest would be taken from some later frame. */
    static final Duration STALL = Duration.ofSeconds(10);

    private static final int STATE_VERSION = 1;

    private final KissSettings device;
    private final Map<Integer, TncPort> ports = new TreeMap<>();
    private final KissDecoder decoder = new KissDecoder(this::decoded, this::badInput);
    private final Counter skipped;
    private final Timer refresh;
    private final Timer stall;
    private final Timer nextStep;
    private final Redialer line;
    private int stepsTaken;
    private boolean inKiss;
    private boolean smackHeard;

    /** What {@code kiss:tncs} shows of a port. */
    record Row(String port, String device, int channel, String mode, String state) {}

    public Tnc(Scope scope, List<KissSettings> sharing) {
        this.device = sharing.get(0);
        this.skipped = scope.counter("frames skipped");
        this.refresh = scope.timer(this::sendAllParameters);
        this.stall = scope.timer(this::stalled);
        this.nextStep = scope.timer(this::takeStep);
        Optional<State> saved = scope.inherited(STATE_VERSION);
        this.line = new Redialer(
                scope,
                device.address(),
                new Backoff(Duration.ofMillis(250), Duration.ofSeconds(10)),
                new LineListener(),
                saved.map(state -> state.getPart("line")));
        if (line.isUp()) {
            restore(saved.orElseThrow());
        }
        for (KissSettings settings : sharing) {
            // Two ports hold one channel for a moment when a reload swaps them.
            ports.computeIfAbsent(settings.channel(), channel -> new TncPort(scope, settings, this));
        }
        saved.filter(state -> line.isUp())
                .ifPresent(state -> ports.values().forEach(port -> port.restore(state.getPart("parameters"))));
        passBackPressure();
        scope.execute(this::showState);
    }

    @Override
    public State save() {
        State parameters = State.part();
        ports.values().forEach(port -> port.save(parameters));
        return State.version(STATE_VERSION)
                .put("line", line.save())
                .put("decoder", decoder.save())
                .put("startup", startupText())
                .put("stepsTaken", stepsTaken)
                .put("inKiss", inKiss)
                .put("smackHeard", smackHeard)
                .put("parameters", parameters)
                .put("refresh", refresh)
                .put("stall", stall)
                .put("nextStep", nextStep);
    }

    List<Row> rows() {
        String checksum = sendingChecksum().name().toLowerCase(Locale.ROOT);
        return ports.values().stream()
                .map(TncPort::settings)
                .map(port -> new Row(
                        port.port(),
                        device.address().target(),
                        port.channel(),
                        (port.ackMode() ? "ackmode, " : "") + "checksum " + checksum,
                        inKiss ? "up" : problem().orElse("connecting")))
                .toList();
    }

    boolean isInKiss() {
        return inKiss;
    }

    /** Sends a data or ACKMODE packet. */
    void transmit(Bytes packet) {
        write(Kiss.encode(sendingChecksum().add(packet), device.startup().escapeLetterC()));
    }

    void write(Bytes bytes) {
        if (!bytes.isEmpty()) {
            line.send(bytes);
            if (!line.isWritable()) {
                passBackPressure();
            }
        }
    }

    private void restore(State state) {
        if (!state.getBytes("startup").equals(startupText())) {
            nextStep.start(Duration.ZERO);
            return;
        }
        decoder.restore(state.getPart("decoder"));
        stepsTaken = state.getInt("stepsTaken");
        inKiss = state.getBoolean("inKiss");
        smackHeard = state.getBoolean("smackHeard");
        state.restore("refresh", refresh);
        state.restore("stall", stall);
        state.restore("nextStep", nextStep);
    }

    private Bytes startupText() {
        return Bytes.join(
                device.startup().steps().stream().map(Startup.Step::text).toList());
    }

    private Checksum sendingChecksum() {
        return device.checksum() == Checksum.SMACK && !smackHeard ? Checksum.NONE : device.checksum();
    }

    private void leaveKiss() {
        inKiss = false;
        smackHeard = false;
        stepsTaken = 0;
        List.of(refresh, stall, nextStep).forEach(Timer::cancel);
    }

    private void takeStep() {
        List<Startup.Step> steps = device.startup().steps();
        if (stepsTaken < steps.size()) {
            Startup.Step step = steps.get(stepsTaken++);
            write(step.text());
            nextStep.start(step.pause());
        } else {
            inKiss = true;
            sendAllParameters();
        }
        showState();
    }

    private void sendAllParameters() {
        if (device.checksum() == Checksum.SMACK) {
            write(Kiss.encode(Checksum.SMACK_PROBE));
        }
        ports.values().forEach(TncPort::sendParameters);
        refresh.start(REFRESH);
    }

    private Optional<String> problem() {
        return line.isUp() ? Optional.of("putting the TNC into KISS mode") : line.problem();
    }

    private void showState() {
        for (TncPort port : ports.values()) {
            if (inKiss) {
                port.link().up("connected to " + device.address().target());
            } else {
                problem().ifPresent(port.link()::down);
            }
        }
        passBackPressure();
    }

    private void passBackPressure() {
        boolean ready = inKiss && line.isWritable();
        ports.values().forEach(port -> port.link().setReady(ready));
    }

    private void stalled() {
        boolean atPrompt = decoder.hasSeenPrompt();
        if (atPrompt && !decoder.isMidPacket()) {
            badInput("the TNC is at its command prompt, not in KISS mode");
        }
        decoder.cut(atPrompt ? "the TNC has left KISS mode" : "nothing more came for " + Durations.format(STALL));
        if (atPrompt && !device.startup().steps().isEmpty()) {
            leaveKiss();
            takeStep();
        }
    }

    private void decoded(Bytes checked) {
        Bytes packet;
        try {
            packet = device.checksum().strip(checked);
        } catch (MalformedException e) {
            badInput(String.valueOf(e.getMessage()));
            return;
        }
        smackHeard |= device.checksum() == Checksum.SMACK && Checksum.isSmack(checked);
        TncPort port = ports.get(Kiss.channelOf(packet));
        if (port == null || checked.equals(Checksum.SMACK_PROBE) || !port.accept(packet)) {
            skipped.increment();
        }
    }

    /** A damaged frame's channel cannot be trusted, so it counts against the TNC's first port. */
    private void badInput(String cause) {
        ports.values().iterator().next().link().badInput(cause);
    }

    private final class LineListener implements Redialer.Listener {
        @Override
        public void connected() {
            takeStep();
        }

        @Override
        public void received(Message message) {
            if (!inKiss) {
                return;
            }
            decoder.accept(message.bytes());
            if (decoder.isMidPacket() || decoder.hasSeenPrompt()) {
                stall.start(STALL);
            } else {
                stall.cancel();
            }
        }

        @Override
        public void writable() {
            passBackPressure();
        }

        @Override
        public void disconnected(String reason) {
            decoder.cut("the connection ended");
            leaveKiss();
            showState();
        }
    }
}
