package radio.trellis.netrom.internal.transport;

import java.time.Duration;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.MalformedException;
import radio.trellis.api.connection.CloseReason;
import radio.trellis.api.connection.Message;
import radio.trellis.api.service.State;
import radio.trellis.api.time.Scheduler;
import radio.trellis.api.time.Timer;
import radio.trellis.netrom.internal.wire.ConnectAck;
import radio.trellis.netrom.internal.wire.ConnectRequest;
import radio.trellis.netrom.internal.wire.Datagram;
import radio.trellis.netrom.internal.wire.Opcode;

/**
 * One circuit of layer 4.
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
final class CircuitEngine {
    /** An idle circuit sends an ack this often, which a far node that has forgotten it answers with a reset. */
    private static final Duration KEEPALIVE = Duration.ofMinutes(15);

    /** Packets already on their way are taken after a choke, up to this much; the rest must be sent again. */
    private static final int MAX_BYTES_WHILE_BUSY = 64 * 1024;

    enum Phase {
        CONNECTING,
        OPEN,
        DISCONNECTING,
        CLOSED
    }

    /** The world around a circuit. */
    interface Effects {
        /** Sends a packet, and says whether there is a route. */
        boolean transmit(Datagram datagram);

        int fragmentSize();

        /** The far node has not answered, so many times running. */
        void unanswered(int times);

        /** The far node has sent a packet again, so the answer to it did not get there. */
        void repeated();

        void connected();

        void deliver(Bytes data);

        /** Whether the application has stopped taking data. */
        boolean isBusy();

        void ended(CloseReason reason);
    }

    private final Ends ends;
    private final TransportSettings settings;
    private final Scheduler scheduler;
    private final Effects effects;
    private final SendWindow sending = new SendWindow();
    private final ReceiveWindow receiving = new ReceiveWindow();
    private final Timer retry;
    private final Timer ack;
    private final Timer idleLimit;
    private Phase phase = Phase.CONNECTING;
    private int remoteNumber;
    private int window;
    private boolean compress;
    private int tries;
    private int toAcknowledge;
    private boolean choked;
    private boolean toldChoke;
    private boolean toldGap;
    private boolean draining;
    private long openedAt;
    private int bytesWhileBusy;

    CircuitEngine(Ends ends, TransportSettings settings, Scheduler scheduler, Effects effects) {
        this.ends = ends;
        this.settings = settings;
        this.scheduler = scheduler;
        this.effects = effects;
        this.window = settings.window();
        this.retry = scheduler.timer(this::timedOut);
        this.ack = scheduler.timer(this::ackDue);
        this.idleLimit = scheduler.timer(this::idledOut);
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

    int window() {
        return window;
    }

    boolean compresses() {
        return compress;
    }

    boolean isFull() {
        return sending.isFull();
    }

    int outstanding() {
        return sending.outstanding();
    }

    void connect() {
        int seconds = (int) settings.timeout().toSeconds();
        ConnectRequest request =
                new ConnectRequest(window, ends.user(), ends.local(), true, seconds, settings.compress());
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
        send(Opcode.CONNECT_ACK, ends.number(), 0, new ConnectAck(window, ttl, compress).encode());
    }

    /** Whether a request under this circuit's number is its own again, and not that of a node that has restarted. */
    boolean mayBeRepeatedBy(ConnectRequest request) {
        long callersPatience = settings.timeout().toNanos() * (settings.retries() + 1);
        return request.user().equals(ends.user()) && scheduler.now() - openedAt <= callersPatience;
    }

    void write(Message message) {
        sending.add(message, effects.fragmentSize());
    }

    /** Sends what the window allows, and the disconnect request once a closed application's data has all arrived. */
    void flush() {
        if (phase != Phase.OPEN) {
            return;
        }
        while (!choked && sending.hasUnsent() && sending.inFlight() < window) {
            sendInformation(sending.takeNext(effects.fragmentSize(), compress));
        }
        if (sending.outstanding() > 0 && !retry.isRunning()) {
            retry.start(settings.timeout());
        } else if (sending.outstanding() == 0 && draining) {
            disconnect();
        }
    }

    void close(boolean abort) {
        draining = true;
        if (phase == Phase.CONNECTING && (abort || sending.outstanding() == 0)) {
            end(CloseReason.NORMAL);
        } else if (phase == Phase.OPEN && abort) {
            disconnect();
        } else {
            flush();
        }
    }

    void applicationIsReady() {
        if (phase == Phase.OPEN && toldChoke) {
            sendAck();
        }
    }

    /** What was under way may have gone down with a link: send it again by the new route, without waiting. */
    void resend() {
        switch (phase) {
            case CONNECTING -> connect();
            case OPEN -> IntStream.range(0, sending.inFlight()).forEach(this::sendInformation);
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
                    sequenced(datagram);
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

    State save() {
        return ends.save()
                .put("phase", phase.name())
                .put("sending", sending.save())
                .put("receiving", receiving.save())
                .put("retry", retry)
                .put("ack", ack)
                .put("idle limit", idleLimit)
                .put("remote number", remoteNumber)
                .put("window", window)
                .put("compress", compress)
                .put("tries", tries)
                .put("to acknowledge", toAcknowledge)
                .put("choked", choked)
                .put("told choke", toldChoke)
                .put("told gap", toldGap)
                .put("draining", draining)
                .put("opened at", openedAt)
                .put("bytes while busy", bytesWhileBusy);
    }

    void restore(State state) {
        phase = Phase.valueOf(state.getString("phase"));
        sending.restore(state.getPart("sending"));
        receiving.restore(state.getPart("receiving"));
        state.restore("retry", retry);
        state.restore("ack", ack);
        state.restore("idle limit", idleLimit);
        remoteNumber = state.getInt("remote number");
        window = state.getInt("window");
        compress = state.getBoolean("compress");
        tries = state.getInt("tries");
        toAcknowledge = state.getInt("to acknowledge");
        choked = state.getBoolean("choked");
        toldChoke = state.getBoolean("told choke");
        toldGap = state.getBoolean("told gap");
        draining = state.getBoolean("draining");
        openedAt = state.getLong("opened at");
        bytesWhileBusy = state.getInt("bytes while busy");
    }

    private void open(int theirNumber, int theirWindow, boolean theyCompress) {
        phase = Phase.OPEN;
        openedAt = scheduler.now();
        remoteNumber = theirNumber;
        window = Math.max(1, Math.min(window, theirWindow));
        compress = theyCompress && settings.compress();
        tries = 0;
        retry.cancel();
        ack.start(KEEPALIVE);
        noteData();
    }

    private void noteData() {
        if (!settings.idle().isZero()) {
            idleLimit.start(settings.idle());
        }
    }

    private void idledOut() {
        if (sending.outstanding() > 0 || effects.isBusy()) {
            noteData();
        } else if (!settings.idle().isZero()) {
            fail(CloseReason.timedOut("the circuit was idle"));
        }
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

    private void sequenced(Datagram datagram) throws MalformedException {
        int acknowledged = sending.acknowledge(datagram.nextExpected());
        if (acknowledged >= 0) {
            choked = datagram.has(Datagram.CHOKE);
            // A far end that says it is busy is alive, for however long it stays busy.
            if (acknowledged > 0 || choked) {
                tries = 0;
            }
            if (acknowledged > 0 || sending.inFlight() == 0) {
                retry.cancel();
            }
            if (datagram.has(Datagram.NAK) && sending.inFlight() > 0) {
                sendInformation(0);
            }
        }
        if (datagram.opcode() == Opcode.INFORMATION) {
            information(datagram);
        }
        flush();
    }

    private void information(Datagram datagram) throws MalformedException {
        if (effects.isBusy() && bytesWhileBusy > MAX_BYTES_WHILE_BUSY) {
            toAcknowledge++;
            ack.start(Duration.ZERO);
            return;
        }
        int flags = datagram.flags() & (Datagram.MORE | (compress ? Datagram.COMPRESSED : 0));
        ReceiveWindow.Arrival arrival =
                receiving.accept(datagram.sendNumber(), new Fragment(flags, datagram.body()), window, this::deliver);
        if (arrival == ReceiveWindow.Arrival.IN_ORDER) {
            toldGap = false;
        } else if (arrival == ReceiveWindow.Arrival.DUPLICATE) {
            effects.repeated();
        }
        toAcknowledge++;
        boolean urgent = (receiving.hasGap() && !toldGap) || toAcknowledge * 2 >= window || effects.isBusy();
        // Even an urgent ack waits for the packets that arrived with this one.
        if (urgent || toAcknowledge == 1) {
            ack.start(urgent ? Duration.ZERO : settings.ackDelay());
        }
    }

    private void deliver(Bytes data) {
        bytesWhileBusy = effects.isBusy() ? bytesWhileBusy + data.length() : 0;
        noteData();
        effects.deliver(data);
    }

    private void ackDue() {
        if (!sendAck()) {
            end(CloseReason.unreachable("there is no longer a route to " + ends.remote()));
        }
    }

    /** False if the circuit is idle and its far node has left the table. */
    private boolean sendAck() {
        boolean idle = toAcknowledge == 0 && sending.outstanding() == 0 && !toldChoke;
        int nak = receiving.hasGap() && !toldGap ? Datagram.NAK : 0;
        toldGap = receiving.hasGap();
        return sendSequenced(Opcode.INFORMATION_ACK, 0, new Fragment(nak, Bytes.EMPTY)) || !idle;
    }

    private void sendInformation(int place) {
        noteData();
        sendSequenced(Opcode.INFORMATION, sending.numberAt(place), sending.fragmentAt(place));
    }

    private boolean sendSequenced(Opcode opcode, int number, Fragment content) {
        toldChoke = effects.isBusy();
        toAcknowledge = 0;
        ack.start(receiving.hasGap() && !toldGap ? Duration.ZERO : KEEPALIVE);
        int flags = content.flags() | (toldChoke ? Datagram.CHOKE : 0);
        return send(opcode, Datagram.pair(number, receiving.nextExpected()), flags, content.bytes());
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
        if (!choked) {
            effects.unanswered(tries);
        }
        // The packet that lifts a choke can be lost, so one is sent to ask.
        if (phase == Phase.OPEN && sending.inFlight() == 0 && sending.hasUnsent()) {
            sending.takeNext(effects.fragmentSize(), compress);
        }
        resend();
    }

    private void disconnect() {
        phase = Phase.DISCONNECTING;
        tries = 0;
        ack.cancel();
        retry.start(settings.timeout());
        resend();
    }

    private void end(CloseReason reason) {
        if (phase != Phase.CLOSED) {
            phase = Phase.CLOSED;
            retry.cancel();
            ack.cancel();
            idleLimit.cancel();
            effects.ended(reason);
        }
    }

    private boolean send(Opcode opcode, int sequence, int flags, Bytes body) {
        return effects.transmit(datagram(opcode, remoteNumber, sequence, flags, body));
    }

    private Datagram datagram(Opcode opcode, int circuit, int sequence, int flags, Bytes body) {
        return new Datagram(ends.local(), ends.remote(), settings.ttl(), circuit, sequence, flags, opcode, body);
    }
}
