package radio.trellis.drats.internal.transfer;

import java.time.Duration;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.service.State;
import radio.trellis.drats.internal.wire.Ddt2Frame;
import radio.trellis.drats.internal.wire.Types;

/** A file or form on its way out. */
final class Sending extends Session {
    private static final Pattern ANSWER = Pattern.compile("OK|RESUME:(\\d{1,9})");
    private static final int END_TRIES = 3;

    /**
     * Quirk: D-RATS acknowledges blocks before it has read them, and loses those still unread when the session ends.
     * It also names a form by the second in which it began, so two in one second would be one.
     */
    private static final Duration BEFORE_END = Duration.ofSeconds(1);

    private final String name;
    private final String ticket;
    private final Bytes stream;
    private Step step = Step.QUEUED;
    private int resumedAt;

    private enum Step {
        QUEUED,
        OPENING,
        OFFERING,
        /** The partner has answered, and is about to ask whether that arrived. */
        ACCEPTED,
        SENDING,
        ENDING
    }

    Sending(Transfers owner, Heading heading, String name, Bytes stream, String ticket) {
        super(owner, heading);
        this.name = name;
        this.stream = stream;
        this.ticket = ticket;
    }

    boolean isQueued() {
        return step == Step.QUEUED;
    }

    void open() {
        step = Step.OPENING;
        sendControl(
                heading.form() ? Types.NEW_FORM : Types.NEW_FILE,
                Bytes.of(heading.number()).concat(Bytes.utf8(name)));
        awaitAnswer(0, name.length());
    }

    void opened(int partnersNumber) {
        if (step == Step.OPENING) {
            theirNumber = partnersNumber;
            step = Step.OFFERING;
            tries = 0;
            int size = stream.length();
            out.queueBlock(Bytes.of(size, size >> 8, size >> 16, size >> 24).concat(Bytes.utf8(name)));
            burst();
        }
    }

    @Override
    Progress progress() {
        boolean flowing = step.compareTo(Step.ACCEPTED) >= 0;
        return new Progress(
                heading.id(),
                true,
                heading.station(),
                name,
                flowing ? stream.length() - out.unacknowledged() : 0,
                stream.length(),
                flowing ? Progress.Stage.RUNNING : Progress.Stage.WAITING,
                resumedAt == 0 ? "" : "resumed at byte " + resumedAt,
                ticket);
    }

    @Override
    void received(Ddt2Frame frame) {
        if (theirNumber != 0) {
            super.received(frame);
            if (step == Step.ACCEPTED && frame.type() == Types.ASK_ACK) {
                begin();
            }
        }
    }

    @Override
    void take(Bytes block) {
        if (step != Step.OFFERING) {
            return;
        }
        Matcher answer = ANSWER.matcher(block.toLatin1());
        if (!answer.matches()) {
            fail("its answer to the offer makes no sense");
            return;
        }
        resumedAt = answer.group(1) == null ? 0 : Integer.parseInt(answer.group(1));
        if (resumedAt > stream.length()) {
            fail("it holds part of a longer file of this name");
            return;
        }
        out.queueRest(stream.slice(resumedAt));
        step = Step.ACCEPTED;
        tries = 0;
        awaitAnswer(0, 0);
    }

    @Override
    void drained() {
        if (step == Step.OFFERING) {
            awaitPartner();
        } else {
            step = Step.ENDING;
            timer.start(BEFORE_END);
        }
    }

    @Override
    void ended() {
        if (step == Step.ENDING) {
            owner.close(this, Progress.Stage.COMPLETE, progress().detail());
        } else {
            fail("the other station ended it");
        }
    }

    @Override
    void expired() {
        switch (step) {
            case OPENING -> {
                if (mayRetry()) {
                    open();
                }
            }
            case ACCEPTED -> begin();
            case ENDING -> {
                if (tries++ < END_TRIES) {
                    sendEnd();
                    awaitAnswer(0, 0);
                } else {
                    ended();
                }
            }
            default -> super.expired();
        }
    }

    @Override
    State save() {
        return super.save()
                .put("name", name)
                .put("stream", stream)
                .put("ticket", ticket)
                .put("step", step.name())
                .put("resumed", resumedAt);
    }

    @Override
    void restore(State saved) {
        super.restore(saved);
        step = Step.valueOf(saved.getString("step"));
        resumedAt = saved.getInt("resumed");
    }

    private void begin() {
        step = Step.SENDING;
        if (out.unacknowledged() == 0) {
            drained();
        } else {
            burst();
        }
    }
}
