package radio.trellis.drats.internal.transfer;

import java.time.Duration;
import java.util.Map;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.service.State;
import radio.trellis.api.time.Timer;
import radio.trellis.drats.internal.link.Pace;
import radio.trellis.drats.internal.wire.Ddt2Frame;
import radio.trellis.drats.internal.wire.Types;

/**
 * One transfer, at either end.
 *
 * <pre>
 * caller                      answerer
 *   new (caller's number)  ->
 *                          &lt;-  opened (both numbers)
 *   block 0: size, name    ->
 *                          &lt;-  block 0: OK or RESUME:n
 *   blocks, question       ->
 *                          &lt;-  acknowledgement
 *   end                    ->
 *                          &lt;-  end
 * </pre>
 */
abstract sealed class Session permits Sending, Receiving {
    static final int RETRIES = 10;

    private static final Duration LONGER_EACH_TIME = Duration.ofSeconds(2);
    private static final Duration IDLE = Duration.ofMinutes(3);

    final Transfers owner;
    final Heading heading;
    final BlockSender out = new BlockSender();
    final BlockReceiver in = new BlockReceiver();
    final Timer timer;
    int theirNumber;
    int tries;

    /** What never changes. {@code number} is this end's. */
    record Heading(long id, String station, int number, boolean form) {}

    Session(Transfers owner, Heading heading) {
        this.owner = owner;
        this.heading = heading;
        this.timer = owner.scope().timer(this::expired);
    }

    abstract Progress progress();

    /** The next block of the partner's stream. */
    abstract void take(Bytes block);

    /** All that was queued has been acknowledged. */
    abstract void drained();

    /** The partner has ended the session. */
    abstract void ended();

    void received(Ddt2Frame frame) {
        switch (frame.type()) {
            case Types.DATA -> {
                for (Bytes block : in.add(frame.sequence(), frame.body())) {
                    if (owner.isOpen(this)) {
                        take(block);
                    }
                }
            }
            case Types.ASK_ACK -> send(Types.ACK, 0, in.answer(frame.body()));
            case Types.ACK -> acknowledged(frame.body());
            default -> owner.scope().badInput("a D-RATS transfer has a frame of type " + frame.type());
        }
    }

    void expired() {
        if (out.question().isEmpty()) {
            fail("it went silent");
        } else if (mayRetry()) {
            ask(0, 0);
        }
    }

    State save() {
        return State.part()
                .put("id", heading.id())
                .put("station", heading.station())
                .put("number", heading.number())
                .put("form", heading.form())
                .put("theirs", theirNumber)
                .put("tries", tries)
                .put("out", out.save())
                .put("in", in.save())
                .put("timer", timer);
    }

    void restore(State saved) {
        theirNumber = saved.getInt("theirs");
        tries = saved.getInt("tries");
        out.restore(saved.getPart("out"));
        in.restore(saved.getPart("in"));
        saved.restore("timer", timer);
    }

    final void burst() {
        Map<Long, Bytes> blocks = out.burst(pace(), owner.settings().blockSize());
        blocks.forEach((index, block) -> send(Types.DATA, (int) (index % BlockSender.LAP), block));
        ask(blocks.size(), blocks.values().stream().mapToInt(Bytes::length).sum());
    }

    final void awaitAnswer(int packets, int bytes) {
        timer.start(pace().patience(packets + 1, bytes).plus(LONGER_EACH_TIME.multipliedBy(tries)));
    }

    final void awaitPartner() {
        timer.start(IDLE);
    }

    final boolean mayRetry() {
        if (++tries >= RETRIES) {
            fail("no answer");
            return false;
        }
        owner.scope().counter("retries").increment();
        return true;
    }

    final void sendControl(int type, Bytes body) {
        owner.send(heading.station(), Ddt2Frame.CONTROL, type, 0, body);
    }

    final void sendEnd() {
        if (theirNumber != 0) {
            sendControl(Types.END, Bytes.latin1(Integer.toString(theirNumber)));
        }
    }

    final void fail(String reason) {
        sendEnd();
        owner.close(this, Progress.Stage.FAILED, reason);
    }

    private void acknowledged(Bytes numbers) {
        if (!out.isAnswer(numbers)) {
            return;
        }
        if (out.acknowledge(numbers)) {
            tries = 0;
            owner.changed(this);
        } else if (!mayRetry()) {
            return;
        }
        if (out.unacknowledged() == 0) {
            drained();
        } else {
            burst();
        }
    }

    private void ask(int packets, int bytes) {
        send(Types.ASK_ACK, 0, out.question());
        awaitAnswer(packets, bytes);
    }

    private void send(int type, int sequence, Bytes body) {
        owner.send(heading.station(), theirNumber, type, sequence, body);
    }

    private Pace pace() {
        return owner.pace(heading.station());
    }
}
