package radio.trellis.cosi.internal.transport;

import java.io.ByteArrayOutputStream;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.MalformedException;
import radio.trellis.api.service.State;

/**
 * One end of an X.224 connection of class 0 or 1. Its owner supplies the circuits and the timers.
 *
 * <pre>
 * CR -&gt;  &lt;- CC   DT, AK ...   (a reset, or a new circuit)   RJ -&gt;  &lt;- RJ   DT ...   DR -&gt;  &lt;- DC
 * </pre>
 */
public final class TransportConnection {
    public static final int MAX_MESSAGE = 65_536;
    /** How long the initiator tries to recover: the standard's TTR. */
    public static final Duration REASSIGNMENT_TIME = Duration.ofMinutes(2);

    private static final int MODULUS = 128;
    private static final int WINDOW = 100;
    private static final int ACKNOWLEDGE_EVERY = 16;
    private static final int MAX_HELD = 256;
    private static final int DT_HEADER = 3;
    private static final int DEFAULT_SIZE_CODE = 7;

    /** What the connection asks of its owner. */
    public interface Effects {
        void transmit(Bytes tpdu);

        void deliver(Bytes message);

        void ended(String reason);

        default void connected() {}

        /** So many bytes are being sent a second time. */
        default void resent(int bytes) {}

        default void badInput(String cause) {}
    }

    private enum Phase {
        CONNECTING,
        OPEN,
        CLOSING,
        CLOSED
    }

    private final Effects effects;
    private final boolean initiator;
    private final int reference;
    /** Every DT that is not acknowledged; the first {@code sent} of them have gone out. */
    private final List<Bytes> held = new ArrayList<>();

    private Phase phase = Phase.CONNECTING;
    private boolean recovers;
    private boolean resynchronising;
    private int peerReference;
    private int sizeCode;
    private int sent;
    private int nextToNumber;
    private int expected;
    private int unacknowledged;
    private Bytes opening = Bytes.EMPTY;
    private ByteArrayOutputStream partial = new ByteArrayOutputStream();

    /** With {@code recovers}, class 1 is proposed or allowed; otherwise class 0. */
    public TransportConnection(Effects effects, boolean initiator, int reference, boolean recovers) {
        this.effects = effects;
        this.initiator = initiator;
        this.reference = reference;
        this.recovers = recovers;
        // What a reset destroys is sent again in whole TPDUs, so those of class 1 are the smaller.
        this.sizeCode = recovers ? 10 : 11;
    }

    public TransportConnection(Effects effects, State saved) {
        this(effects, saved.getBoolean("initiator"), saved.getInt("reference"), saved.getBoolean("recovers"));
        phase = Phase.valueOf(saved.getString("phase"));
        resynchronising = saved.getBoolean("resynchronising");
        peerReference = saved.getInt("peerReference");
        sizeCode = saved.getInt("sizeCode");
        sent = saved.getInt("sent");
        nextToNumber = saved.getInt("nextToNumber");
        expected = saved.getInt("expected");
        unacknowledged = saved.getInt("unacknowledged");
        opening = saved.getBytes("opening");
        partial.writeBytes(saved.getBytes("partial").toArray());
        saved.getList("held").forEach(part -> held.add(part.getBytes("tpdu")));
    }

    public State save() {
        return State.part()
                .put("initiator", initiator)
                .put("reference", reference)
                .put("recovers", recovers)
                .put("phase", phase.name())
                .put("resynchronising", resynchronising)
                .put("peerReference", peerReference)
                .put("sizeCode", sizeCode)
                .put("sent", sent)
                .put("nextToNumber", nextToNumber)
                .put("expected", expected)
                .put("unacknowledged", unacknowledged)
                .put("opening", opening)
                .put("partial", Bytes.copyOf(partial.toByteArray()))
                .put("held", held, tpdu -> State.part().put("tpdu", tpdu));
    }

    public int reference() {
        return reference;
    }

    public int peerReference() {
        return peerReference;
    }

    public boolean isInitiator() {
        return initiator;
    }

    /** Whether it can go on over another circuit. */
    public boolean isRecoverable() {
        return recovers && phase == Phase.OPEN;
    }

    /** Whether data flows: it is open, and not recovering. */
    public boolean isFlowing() {
        return phase == Phase.OPEN && !resynchronising;
    }

    /** Sends the CR, with these selectors. */
    public void connect(Map<Integer, Bytes> selectors) {
        Map<Integer, Bytes> parameters = offer();
        parameters.putAll(selectors);
        if (recovers) {
            int seconds = (int) REASSIGNMENT_TIME.toSeconds();
            parameters.put(Tpdu.REASSIGNMENT_TIME, Bytes.of(seconds >> 8, seconds));
        }
        open(Tpdu.CR, parameters);
    }

    /** Sends a message, once the connection is open. */
    public void send(Bytes message) {
        if (message.length() > MAX_MESSAGE) {
            throw new IllegalArgumentException("a message holds at most " + MAX_MESSAGE + " bytes");
        }
        if (phase != Phase.OPEN) {
            return;
        }
        if (held.size() >= MAX_HELD) {
            abandon("the peer has stopped acknowledging");
            return;
        }
        int room = (1 << sizeCode) - DT_HEADER;
        for (int from = 0; from < message.length(); from += room) {
            int to = Math.min(message.length(), from + room);
            int number = (recovers ? nextToNumber : 0) | (to == message.length() ? Tpdu.END : 0);
            held.add(new Tpdu(Tpdu.DT, 0, 0, number, Map.of(), message.slice(from, to)).encode());
            nextToNumber = (nextToNumber + 1) % MODULUS;
        }
        pump();
    }

    /** Releases the connection. Class 0 does so by dropping its circuit. */
    public void disconnect() {
        if (isRecoverable()) {
            phase = Phase.CLOSING;
            transmit(Tpdu.DR, Tpdu.NORMAL);
        } else if (phase != Phase.CLOSING) {
            end("disconnected");
        }
    }

    /** Ends it now, without waiting for an answer. */
    public void abandon(String reason) {
        if (isRecoverable()) {
            transmit(Tpdu.DR, 0);
        }
        end(reason);
    }

    /** The circuit is gone. Nothing more is sent until {@link #resynchronise()}. */
    public void suspend() {
        resynchronising = true;
    }

    /** The circuit was reset, or has been replaced. The initiator speaks first. */
    public void resynchronise() {
        if (!recovers) {
            end("the network reset a class 0 connection");
        } else if (phase == Phase.CLOSING) {
            transmit(Tpdu.DR, Tpdu.NORMAL);
        } else if (phase == Phase.CONNECTING && initiator) {
            effects.transmit(opening);
        } else if (phase == Phase.OPEN) {
            resynchronising = true;
            if (initiator) {
                acknowledge(Tpdu.RJ);
            }
        }
    }

    public void receive(Bytes bytes) {
        if (phase == Phase.CLOSED) {
            return;
        }
        try {
            Tpdu tpdu = Tpdu.decode(bytes);
            switch (tpdu.code()) {
                case Tpdu.CR -> requested(tpdu);
                case Tpdu.CC -> confirmed(tpdu);
                case Tpdu.DT -> data(tpdu);
                case Tpdu.AK -> acknowledged(tpdu);
                case Tpdu.RJ -> rejected(tpdu);
                case Tpdu.DR -> disconnected(tpdu);
                case Tpdu.DC -> end("disconnected");
                default -> end("the peer reports a transport protocol error");
            }
        } catch (MalformedException e) {
            String cause = String.valueOf(e.getMessage());
            effects.badInput(cause);
            effects.transmit(Tpdu.error(peerReference, bytes).encode());
            end(cause);
        }
    }

    private void requested(Tpdu request) throws MalformedException {
        require(!initiator && request.source() != 0, "a CR is out of place");
        if (phase == Phase.CONNECTING) {
            peerReference = request.source();
            int proposed = request.value() >> 4;
            recovers &= proposed == 1 || proposed > 2;
            agreeSize(request);
            phase = Phase.OPEN;
            open(Tpdu.CC, offer());
            effects.connected();
        } else {
            require(recovers && request.source() == peerReference, "a second CR came on one circuit");
            resynchronising = false;
            effects.transmit(opening);
        }
    }

    private void confirmed(Tpdu confirm) throws MalformedException {
        require(initiator && confirm.destination() == reference, "a CC is out of place");
        if (phase == Phase.CONNECTING) {
            require(confirm.value() >> 4 <= (recovers ? 1 : 0), "a CC names a class that was not proposed");
            peerReference = confirm.source();
            recovers = confirm.value() >> 4 == 1;
            agreeSize(confirm);
            phase = Phase.OPEN;
            effects.connected();
        }
    }

    private void data(Tpdu tpdu) throws MalformedException {
        require(phase != Phase.CONNECTING, "a DT came before the connection was made");
        require(tpdu.data().length() + DT_HEADER <= 1 << sizeCode, "a DT is larger than was agreed");
        // Quirk: Linux ROSE repeats data after a reset, and what was queued before one may follow a gap. An RJ
        // brings whatever is missing, so a DT out of sequence is no error.
        if (phase != Phase.OPEN || (recovers && tpdu.value() % MODULUS != expected)) {
            return;
        }
        require(partial.size() + tpdu.data().length() <= MAX_MESSAGE, "a message is over " + MAX_MESSAGE + " bytes");
        expected = (expected + 1) % MODULUS;
        partial.writeBytes(tpdu.data().toArray());
        if (recovers && ++unacknowledged >= ACKNOWLEDGE_EVERY && !resynchronising) {
            acknowledge(Tpdu.AK);
        }
        if (tpdu.value() >= Tpdu.END) {
            Bytes message = Bytes.copyOf(partial.toByteArray());
            partial = new ByteArrayOutputStream();
            effects.deliver(message);
        }
    }

    private void acknowledged(Tpdu tpdu) throws MalformedException {
        release(tpdu);
        pump();
    }

    private void rejected(Tpdu tpdu) throws MalformedException {
        release(tpdu);
        if (phase == Phase.OPEN) {
            if (resynchronising && !initiator) {
                acknowledge(Tpdu.RJ);
            }
            resynchronising = false;
            effects.resent(
                    held.subList(0, sent).stream().mapToInt(Bytes::length).sum());
            sent = 0;
            pump();
        }
    }

    private void release(Tpdu tpdu) throws MalformedException {
        require(
                recovers && phase != Phase.CONNECTING && tpdu.destination() == reference,
                "an AK or RJ is out of place");
        int count = Math.floorMod(tpdu.value() - (nextToNumber - held.size()), MODULUS);
        require(count <= sent, "an AK or RJ names a DT that was never sent");
        held.subList(0, count).clear();
        sent -= count;
    }

    private void disconnected(Tpdu request) {
        if (isRecoverable() && request.destination() != 0) {
            transmit(Tpdu.DC, 0);
        }
        end(
                switch (request.value()) {
                    case Tpdu.NORMAL -> "disconnected";
                    case Tpdu.CONGESTION -> "the peer is busy";
                    case Tpdu.MISMATCHED_REFERENCES -> "the peer no longer knows the connection";
                    default -> "the peer disconnected, with reason " + request.value();
                });
    }

    private void pump() {
        while (isFlowing() && sent < Math.min(held.size(), WINDOW)) {
            effects.transmit(recovers ? held.get(sent++) : held.remove(0));
        }
    }

    private Map<Integer, Bytes> offer() {
        Map<Integer, Bytes> parameters = new TreeMap<>(Map.of(Tpdu.SIZE, Bytes.of(sizeCode)));
        if (recovers) {
            // Expedited data is on unless it is declined.
            parameters.put(Tpdu.OPTIONS, Bytes.of(0));
        }
        return parameters;
    }

    private void open(int code, Map<Integer, Bytes> parameters) {
        opening = new Tpdu(code, peerReference, reference, recovers ? 0x10 : 0, parameters, Bytes.EMPTY).encode();
        effects.transmit(opening);
    }

    private void agreeSize(Tpdu tpdu) throws MalformedException {
        Bytes size = tpdu.parameters().getOrDefault(Tpdu.SIZE, Bytes.of(DEFAULT_SIZE_CODE));
        require(size.length() == 1 && size.at(0) >= DEFAULT_SIZE_CODE, "the TPDU size is not valid");
        sizeCode = Math.min(sizeCode, size.at(0));
    }

    private void acknowledge(int code) {
        unacknowledged = 0;
        transmit(code, expected);
    }

    private void transmit(int code, int value) {
        effects.transmit(Tpdu.of(code, peerReference, reference, value).encode());
    }

    private void end(String reason) {
        if (phase != Phase.CLOSED) {
            phase = Phase.CLOSED;
            effects.ended(reason);
        }
    }

    private static void require(boolean condition, String otherwise) throws MalformedException {
        if (!condition) {
            throw new MalformedException(otherwise);
        }
    }
}
