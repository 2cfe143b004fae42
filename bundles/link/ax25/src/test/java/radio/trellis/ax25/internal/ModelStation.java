package radio.trellis.ax25.internal;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.Pid;
import radio.trellis.api.frame.Control;
import radio.trellis.api.frame.Frame;
import radio.trellis.api.frame.FrameType;
import radio.trellis.api.port.Port;
import radio.trellis.api.time.Timer;
import radio.trellis.testkit.RadioChannel;
import radio.trellis.testkit.SimulatedNode;
import radio.trellis.testkit.Simulation;

/**
 * Q2USR with the habits of another program, on virtual time: who polls, how losses are reported, what the timers are.
 * It is a model, and stands in only for timing. The real programs are met in the integration tests.
 */
final class ModelStation {
    enum Habits {
        /** Modulo 128, window 63. Never polls on an I frame, and asks for each gap as soon as it sees it. */
        DIRE_WOLF,
        /** Modulo 8, window 7. Polls on the last frame, reacts only to F, and ignores a poll soon after another. */
        LINBPQ,
        /** The same after XID: it asks for one frame at a time with SREJ, and repeats one when asked. */
        LINBPQ_SREJ
    }

    private static final int PACLEN = 256;
    private static final long POLL_HOLD_OFF = Duration.ofMillis(1500).toNanos();

    private final Simulation world;
    private final Port port;
    private final boolean direWolf;
    private final boolean selective;
    private final int mask;
    private final Timer t1;
    private final Timer seize;
    private final Map<Integer, Bytes> early = new HashMap<>();
    private final List<Bytes> received = new ArrayList<>();

    private Bytes data = Bytes.EMPTY;
    private int acknowledged;
    private int next;
    private boolean polling;
    private boolean ackOwed;
    private long answeredAt = -POLL_HOLD_OFF;

    ModelStation(Simulation world, RadioChannel channel, Habits habits) {
        SimulatedNode host = world.node("Q2USR");
        this.world = world;
        this.port = host.port("air", "Q2USR", channel.newRadio().withAckMode());
        this.direWolf = habits == Habits.DIRE_WOLF;
        this.selective = habits != Habits.LINBPQ;
        this.mask = direWolf ? 127 : 7;
        this.t1 = host.scope().timer(this::timedOut);
        this.seize = host.scope().timer(this::pushFrames);
        host.scope().ports().subscribe(packet -> heard(packet.frame().orElseThrow()));
    }

    void call() {
        say(direWolf ? "SABME P" : selective ? "XID P " + Script.LINBPQ_OFFER : "SABM P");
    }

    Bytes received() {
        return Bytes.join(received);
    }

    int framesReceived() {
        return received.size();
    }

    void send(Bytes wholeFrames) {
        data = wholeFrames;
        pushFrames();
    }

    private void heard(Frame frame) {
        Control control = Script.control(frame, direWolf);
        Bytes rest = frame.body().slice(control.length(direWolf));
        if (t1.isRunning()) {
            startT1();
        }
        switch (control.type()) {
            case UA -> {
                if (direWolf) {
                    say("XID P " + Script.DIRE_WOLF_OFFER.replace("080120", "08013f"));
                }
            }
            case XID -> {
                if (!direWolf) {
                    say("SABM P");
                }
            }
            case I -> {
                if (direWolf) {
                    information(control, rest.slice(1));
                } else {
                    keepLikeLinBpq(control, rest.slice(1));
                }
            }
            default -> supervisory(control, frame.isCommand(), rest);
        }
        // Its TNC is its own, so it knows when the channel has cleared.
        boolean moreMayFollow = control.type() == FrameType.I && !control.pollFinal();
        seize.startAt(world.now() + port.channel().airtime(moreMayFollow ? 3 * PACLEN : 0));
    }

    /** What came early is used only when the sender does not repeat it, and is dropped once all is in sequence. */
    private void keepLikeLinBpq(Control control, Bytes bytes) {
        while (control.sent() != (received.size() & mask) && early.containsKey(received.size())) {
            received.add(early.remove(received.size()));
        }
        int offset = (control.sent() - received.size()) & mask;
        early.put(received.size() + offset, bytes);
        if (offset == 0) {
            received.add(early.remove(received.size()));
        }
        if (control.pollFinal()) {
            if (offset == 0 && !selective) {
                early.clear();
            }
            answer(firstGap());
        }
    }

    private void information(Control control, Bytes bytes) {
        int offset = (control.sent() - received.size()) & mask;
        int number = received.size() + offset;
        if (offset < 63) {
            early.put(number, bytes);
        }
        while (early.containsKey(received.size())) {
            received.add(early.remove(received.size()));
            ackOwed = true;
        }
        if (control.pollFinal()) {
            answer(offset == 0 ? List.of() : gapsBelow(highest()));
        } else if (offset > 0 && offset < 63 && !early.containsKey(number - 1)) {
            int before = early.keySet().stream()
                    .filter(held -> held < number)
                    .max(Integer::compare)
                    .orElse(-1);
            reject(gapsBelow(number).stream().filter(gap -> gap > before).toList());
        }
    }

    private void supervisory(Control control, boolean command, Bytes list) {
        if (command && (direWolf || world.now() >= answeredAt + POLL_HOLD_OFF)) {
            answer(direWolf ? gapsBelow(highest()) : firstGap());
        }
        boolean isFinal = !command && control.pollFinal();
        if (control.type() != FrameType.SREJ || isFinal) {
            acknowledged += (control.received() - acknowledged) & mask;
        }
        if (control.type() == FrameType.SREJ && !direWolf) {
            if (isFinal) {
                transmit(acknowledged, true);
            }
            return;
        }
        if (control.type() == FrameType.SREJ) {
            SelectiveReject.decode(control.received(), list, true)
                    .forEach(number -> transmit(acknowledged + ((number - acknowledged) & mask), false));
        } else if (isFinal && polling) {
            next = acknowledged;
        }
        polling &= !isFinal && acknowledged < next;
        if (acknowledged == next) {
            t1.cancel();
        }
    }

    private void pushFrames() {
        int end = Math.min(acknowledged + (direWolf ? 63 : 7), data.length() / PACLEN);
        while (next < end && (direWolf || !polling)) {
            polling |= !direWolf && next == end - 1;
            transmit(next++, !direWolf && polling);
        }
        if (ackOwed) {
            ackOwed = false;
            say("RR r" + (received.size() & mask));
        }
    }

    private void timedOut() {
        polling = true;
        say("RR P r" + (received.size() & mask));
        startT1();
    }

    private List<Integer> firstGap() {
        while (early.containsKey(received.size())) {
            received.add(early.remove(received.size()));
        }
        return selective && !early.isEmpty() ? List.of(received.size()) : List.of();
    }

    private int highest() {
        return early.keySet().stream().max(Integer::compare).orElse(0);
    }

    private List<Integer> gapsBelow(int end) {
        return IntStream.range(received.size(), end)
                .filter(number -> !early.containsKey(number))
                .boxed()
                .toList();
    }

    private void answer(List<Integer> gaps) {
        answeredAt = world.now();
        ackOwed = false;
        if (gaps.isEmpty()) {
            say("RR F r" + (received.size() & mask));
        } else {
            reject(gaps);
        }
    }

    private void reject(List<Integer> gaps) {
        boolean oldest = gaps.get(0) == received.size();
        ackOwed &= !oldest;
        Bytes further = SelectiveReject.encode(
                gaps.stream().skip(1).map(gap -> gap & mask).toList(), direWolf);
        say("SREJ " + (oldest ? "F r" : "r") + (gaps.get(0) & mask) + " " + further.toHex());
    }

    private void transmit(int number, boolean poll) {
        Bytes control =
                Control.information(poll, number & mask, received.size() & mask).encode(direWolf);
        Bytes body = control.concat(Bytes.of(Pid.TEXT)).concat(data.slice(number * PACLEN, (number + 1) * PACLEN));
        port.transmit(Frame.command(Script.NODE, Script.USER, List.of(), body));
        startT1();
    }

    private void startT1() {
        t1.startAt(port.clearAt() + Duration.ofMillis(direWolf ? 2000 : 1400).toNanos());
    }

    private void say(String frame) {
        port.transmit(Script.parse(Script.NODE, Script.USER, frame, direWolf));
    }
}
