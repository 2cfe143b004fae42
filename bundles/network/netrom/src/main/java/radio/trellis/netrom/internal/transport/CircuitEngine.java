package radio.trellis.netrom.internal.transport;

import java.util.OptionalInt;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.MalformedException;
import radio.trellis.api.connection.CloseReason;
import radio.trellis.api.service.State;
import radio.trellis.api.time.Scheduler;
import radio.trellis.api.time.Timer;
import radio.trellis.netrom.internal.wire.ConnectAck;
import radio.trellis.netrom.internal.wire.ConnectRequest;
import radio.trellis.netrom.internal.wire.Datagram;
import radio.trellis.netrom.internal.wire.Opcode;

/**
 * One circuit of layer 4: opening it, closing it, and trying again. Its data is a {@link Flow}.
 *
 * <pre>
 * caller                          acceptor
 *   -- connect request --&gt;
 *   &lt;-- connect ack --           with choke: refused
 *   &lt;-- information --&gt;          each also acknowledges; choke stops the other, NAK asks for one again
 *   -- disconnect request --&gt;    only once all was acknowledged, since the receiver closes at once
 *   &lt;-- disconnect ack --
 * </pre>
 */
final class CircuitEngine implements Flow.Owner {
    enum Phase {
        CONNECTING,
        OPEN,
        DISCONNECTING,
        CLOSED
    }

    private final Ends ends;
    private final TransportSettings settings;
    private final Scheduler scheduler;
    private final Effects effects;
    private final Flow flow;
    private final Timer retry;
    private Phase phase = Phase.CONNECTING;
    private int remoteNumber;
    private int tries;
    private boolean draining;
    private long openedAt;

    CircuitEngine(Ends ends, TransportSettings settings, Scheduler scheduler, Effects effects) {
        this.ends = ends;
        this.settings = settings;
        this.scheduler = scheduler;
        this.effects = effects;
        this.flow = new Flow(settings, scheduler, effects, this);
        this.retry = scheduler.timer(this::timedOut);
    }

    Ends ends() {
        return ends;
    }

    Phase phase() {
        return phase;
    }

    int remoteNumber() {
        return remoteNumber;
    }

    Flow flow() {
        return flow;
    }

    void connect() {
        int seconds = (int) settings.timeout().toSeconds();
        ConnectRequest request =
                new ConnectRequest(flow.window(), ends.user(), ends.local(), true, seconds, settings.compress());
        effects.transmit(datagram(Opcode.CONNECT_REQUEST, ends.number(), 0, 0, request.encode()));
        retry.start(settings.timeout());
    }

    /** Answers a connect request. One that is repeated gets the same answer. */
    void accept(int callersNumber, ConnectRequest request) {
        if (phase == Phase.CONNECTING) {
            open(callersNumber, request.window(), request.offersCompression());
        } else {
            effects.repeated();
        }
        OptionalInt ttl = request.extended() ? OptionalInt.of(settings.ttl()) : OptionalInt.empty();
        send(Opcode.CONNECT_ACK, ends.number(), 0, new ConnectAck(flow.window(), ttl, flow.compresses()).encode());
    }

    /** Whether a request under this circuit's number is its own again, and not that of a node that has restarted. */
    boolean mayBeRepeatedBy(ConnectRequest request) {
        long callersPatience = settings.timeout().toNanos() * (settings.retries() + 1);
        return request.user().equals(ends.user()) && scheduler.now() - openedAt <= callersPatience;
    }

    /** Sends what the window allows, and the disconnect request once a closed application's data has all arrived. */
    void flush() {
        if (phase != Phase.OPEN) {
            return;
        }
        flow.flush();
        if (flow.outstanding() > 0 && !retry.isRunning()) {
            retry.start(settings.timeout());
        } else if (flow.outstanding() == 0 && draining) {
            disconnect();
        }
    }

    void close(boolean abort) {
        draining = true;
        if (phase == Phase.CONNECTING && (abort || flow.outstanding() == 0)) {
            end(CloseReason.NORMAL);
        } else if (phase == Phase.OPEN && abort) {
            disconnect();
        } else {
            flush();
        }
    }

    void applicationIsReady() {
        if (phase == Phase.OPEN) {
            flow.applicationIsReady();
        }
    }

    /** What was under way may have gone down with a link: send it again by the new route, without waiting. */
    void resend() {
        switch (phase) {
            case CONNECTING -> connect();
            case OPEN -> flow.resend();
            case DISCONNECTING -> effects.transmit(disconnectRequest());
            case CLOSED -> {}
        }
    }

    void received(Datagram datagram) throws MalformedException {
        switch (datagram.opcode()) {
            case CONNECT_ACK -> connectAck(datagram);
            case DISCONNECT_REQUEST -> {
                if (phase != Phase.CONNECTING) {
                    send(Opcode.DISCONNECT_ACK, 0, 0, Bytes.EMPTY);
                }
                end(CloseReason.NORMAL);
            }
            case DISCONNECT_ACK -> end(CloseReason.NORMAL);
            case INFORMATION, INFORMATION_ACK -> {
                if (phase == Phase.OPEN) {
                    flow.received(datagram);
                    flush();
                }
            }
            default -> {}
        }
    }

    void forgottenByFarNode() {
        end(
                phase == Phase.DISCONNECTING
                        ? CloseReason.NORMAL
                        : CloseReason.reset(ends.remote() + " has lost the circuit"));
    }

    /** Ends the circuit here and now, telling the far node once. */
    void fail(CloseReason reason) {
        if (phase == Phase.OPEN) {
            effects.transmit(disconnectRequest());
        }
        end(reason);
    }

    Datagram disconnectRequest() {
        return datagram(Opcode.DISCONNECT_REQUEST, remoteNumber, 0, 0, Bytes.EMPTY);
    }

    @Override
    public boolean send(Opcode opcode, int sequence, int flags, Bytes body) {
        return effects.transmit(datagram(opcode, remoteNumber, sequence, flags, body));
    }

    @Override
    public void alive() {
        tries = 0;
    }

    @Override
    public void answered() {
        retry.cancel();
    }

    @Override
    public void stranded() {
        end(CloseReason.unreachable("there is no longer a route to " + ends.remote()));
    }

    @Override
    public void idledOut() {
        fail(CloseReason.timedOut("the circuit was idle"));
    }

    State save() {
        return ends.save()
                .put("phase", phase.name())
                .put("flow", flow.save())
                .put("retry", retry)
                .put("remote number", remoteNumber)
                .put("tries", tries)
                .put("draining", draining)
                .put("opened at", openedAt);
    }

    void restore(State state) {
        phase = Phase.valueOf(state.getString("phase"));
        flow.restore(state.getPart("flow"));
        state.restore("retry", retry);
        remoteNumber = state.getInt("remote number");
        tries = state.getInt("tries");
        draining = state.getBoolean("draining");
        openedAt = state.getLong("opened at");
        if (phase == Phase.OPEN) {
            flow.applyIdleTime(scheduler.now());
        }
    }

    private void open(int theirNumber, int theirWindow, boolean theyCompress) {
        phase = Phase.OPEN;
        openedAt = scheduler.now();
        remoteNumber = theirNumber;
        tries = 0;
        retry.cancel();
        flow.open(theirWindow, theyCompress);
    }

    private void connectAck(Datagram datagram) throws MalformedException {
        if (phase != Phase.CONNECTING) {
            // Quirk: Linux resets a circuit with a refusal.
            if (datagram.has(Datagram.CHOKE)) {
                forgottenByFarNode();
            }
        } else if (datagram.has(Datagram.CHOKE)) {
            end(CloseReason.refused(ends.remote() + " is busy"));
        } else {
            ConnectAck answer = ConnectAck.decode(datagram.body());
            open(datagram.sequence(), answer.window(), answer.acceptsCompression());
            effects.connected();
            flush();
        }
    }

    private void timedOut() {
        if (++tries > settings.retries()) {
            fail(
                    phase == Phase.DISCONNECTING
                            ? CloseReason.NORMAL
                            : CloseReason.timedOut("no answer from " + ends.remote()));
            return;
        }
        retry.start(settings.timeout());
        if (!flow.isChoked()) {
            effects.unanswered(tries);
        }
        if (phase == Phase.OPEN) {
            flow.retry();
        } else {
            resend();
        }
    }

    private void disconnect() {
        phase = Phase.DISCONNECTING;
        tries = 0;
        flow.stop();
        retry.start(settings.timeout());
        resend();
    }

    private void end(CloseReason reason) {
        if (phase != Phase.CLOSED) {
            phase = Phase.CLOSED;
            retry.cancel();
            flow.stop();
            effects.ended(reason);
        }
    }

    private Datagram datagram(Opcode opcode, int circuit, int sequence, int flags, Bytes body) {
        return new Datagram(ends.local(), ends.remote(), settings.ttl(), circuit, sequence, flags, opcode, body);
    }
}
