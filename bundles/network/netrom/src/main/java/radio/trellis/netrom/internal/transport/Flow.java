package radio.trellis.netrom.internal.transport;

import java.time.Duration;
import java.util.stream.IntStream;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.MalformedException;
import radio.trellis.api.connection.Message;
import radio.trellis.api.service.State;
import radio.trellis.api.time.Scheduler;
import radio.trellis.api.time.Timer;
import radio.trellis.netrom.internal.wire.Datagram;
import radio.trellis.netrom.internal.wire.Opcode;

/** The data of an open circuit, both ways: windows, acknowledgements, choke and NAK. */
final class Flow {
    /** An idle circuit sends an ack this often, which a far node that has forgotten it answers with a reset. */
    private static final Duration KEEPALIVE = Duration.ofMinutes(15);

    /** Packets already on their way are taken after a choke, up to this much; the rest must be sent again. */
    private static final int MAX_BYTES_WHILE_BUSY = 64 * 1024;

    /** The circuit that the data flows in. */
    interface Owner {
        /** Sends a packet to the far end, and says whether there is a route. */
        boolean send(Opcode opcode, int sequence, int flags, Bytes body);

        /** The far end has taken data, or says that it is busy: either way it is there. */
        void alive();

        /** The wait for an acknowledgement is over. */
        void answered();

        /** The circuit is idle, and its far node has left the table. */
        void stranded();

        /** No data has passed for as long as the sysop allows. */
        void idledOut();
    }

    private final TransportSettings settings;
    private final Effects effects;
    private final Owner owner;
    private final SendWindow sending = new SendWindow();
    private final ReceiveWindow receiving = new ReceiveWindow();
    private final Timer ack;
    private final Timer idleLimit;
    private int window;
    private boolean compress;
    private int toAcknowledge;
    private boolean choked;
    private boolean toldChoke;
    private boolean toldGap;
    private int bytesWhileBusy;

    Flow(TransportSettings settings, Scheduler scheduler, Effects effects, Owner owner) {
        this.settings = settings;
        this.effects = effects;
        this.owner = owner;
        this.window = settings.window();
        this.ack = scheduler.timer(this::acknowledge);
        this.idleLimit = scheduler.timer(this::idledOut);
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

    boolean isChoked() {
        return choked;
    }

    int outstanding() {
        return sending.outstanding();
    }

    void open(int theirWindow, boolean theyCompress) {
        window = Math.max(1, Math.min(window, theirWindow));
        compress = theyCompress && settings.compress();
        ack.start(KEEPALIVE);
        noteData();
    }

    /** After a handover, which may have brought an idle time, or a shorter one. */
    void applyIdleTime(long now) {
        if (idleLimit.deadline().orElse(Long.MAX_VALUE) > now + settings.idle().toNanos()) {
            noteData();
        }
    }

    void stop() {
        ack.cancel();
        idleLimit.cancel();
    }

    void write(Message message) {
        sending.add(message, effects.fragmentSize());
    }

    /** Sends what the window allows. */
    void flush() {
        while (!choked && sending.hasUnsent() && sending.inFlight() < window) {
            sendInformation(sending.takeNext(effects.fragmentSize(), compress));
        }
    }

    void resend() {
        IntStream.range(0, sending.inFlight()).forEach(this::sendInformation);
    }

    /** The packet that lifts a choke can be lost, so with nothing under way one is sent to ask. */
    void retry() {
        if (sending.inFlight() == 0 && sending.hasUnsent()) {
            sending.takeNext(effects.fragmentSize(), compress);
        }
        resend();
    }

    void applicationIsReady() {
        if (toldChoke) {
            acknowledge();
        }
    }

    /** Takes information or its acknowledgement. */
    void received(Datagram datagram) throws MalformedException {
        int acknowledged = sending.acknowledge(datagram.nextExpected());
        if (acknowledged >= 0) {
            choked = datagram.has(Datagram.CHOKE);
            if (acknowledged > 0 || choked) {
                owner.alive();
            }
            if (acknowledged > 0 || sending.inFlight() == 0) {
                owner.answered();
            }
            if (datagram.has(Datagram.NAK) && sending.inFlight() > 0) {
                sendInformation(0);
            }
        }
        if (datagram.opcode() == Opcode.INFORMATION) {
            information(datagram);
        }
    }

    State save() {
        return State.part()
                .put("sending", sending.save())
                .put("receiving", receiving.save())
                .put("ack", ack)
                .put("idle limit", idleLimit)
                .put("window", window)
                .put("compress", compress)
                .put("to acknowledge", toAcknowledge)
                .put("choked", choked)
                .put("told choke", toldChoke)
                .put("told gap", toldGap)
                .put("bytes while busy", bytesWhileBusy);
    }

    void restore(State state) {
        sending.restore(state.getPart("sending"));
        receiving.restore(state.getPart("receiving"));
        state.restore("ack", ack);
        state.restore("idle limit", idleLimit);
        window = state.getInt("window");
        compress = state.getBoolean("compress");
        toAcknowledge = state.getInt("to acknowledge");
        choked = state.getBoolean("choked");
        toldChoke = state.getBoolean("told choke");
        toldGap = state.getBoolean("told gap");
        bytesWhileBusy = state.getInt("bytes while busy");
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

    private void noteData() {
        if (!settings.idle().isZero()) {
            idleLimit.start(settings.idle());
        }
    }

    private void idledOut() {
        if (sending.outstanding() > 0 || effects.isBusy()) {
            noteData();
        } else if (!settings.idle().isZero()) {
            owner.idledOut();
        }
    }

    private void deliver(Bytes data) {
        noteData();
        bytesWhileBusy = effects.isBusy() ? bytesWhileBusy + data.length() : 0;
        effects.deliver(data);
    }

    private void acknowledge() {
        boolean idle = toAcknowledge == 0 && sending.outstanding() == 0 && !toldChoke;
        int nak = receiving.hasGap() && !toldGap ? Datagram.NAK : 0;
        toldGap = receiving.hasGap();
        if (!send(Opcode.INFORMATION_ACK, 0, new Fragment(nak, Bytes.EMPTY)) && idle) {
            owner.stranded();
        }
    }

    private void sendInformation(int place) {
        noteData();
        send(Opcode.INFORMATION, sending.numberAt(place), sending.fragmentAt(place));
    }

    private boolean send(Opcode opcode, int number, Fragment content) {
        toldChoke = effects.isBusy();
        toAcknowledge = 0;
        ack.start(receiving.hasGap() && !toldGap ? Duration.ZERO : KEEPALIVE);
        int flags = content.flags() | (toldChoke ? Datagram.CHOKE : 0);
        return owner.send(opcode, Datagram.pair(number, receiving.nextExpected()), flags, content.bytes());
    }
}
