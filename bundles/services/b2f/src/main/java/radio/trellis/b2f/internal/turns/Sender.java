package radio.trellis.b2f.internal.turns;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.MalformedException;
import radio.trellis.api.service.State;
import radio.trellis.b2f.internal.wire.Answer;
import radio.trellis.b2f.internal.wire.Mode;
import radio.trellis.b2f.internal.wire.Proposal;
import radio.trellis.b2f.internal.wire.Sid;
import radio.trellis.b2f.internal.wire.Transfer;

/** Our half of the turns: proposals, the messages that were asked for, and their receipt. */
final class Sender {
    /** Until a block is confirmed, a cut sends all of it again; and all of it is held in memory. */
    private static final int FULL_BLOCK_BYTES = 64 * 1024;

    private final Sid peer;
    private final Mode mode;
    private final Mailbag bag;
    private final Outlet out;
    private final List<Outgoing> proposed = new ArrayList<>();
    private final List<Outgoing> unconfirmed = new ArrayList<>();

    Sender(Sid peer, Mode mode, Mailbag bag, Outlet out) {
        this.peer = peer;
        this.mode = mode;
        this.bag = bag;
        this.out = out;
    }

    /** Returns whether there was anything to propose. */
    boolean propose() {
        int sum = 0;
        while (proposed.size() < Proposal.MAX_IN_BLOCK && heldBytes() < FULL_BLOCK_BYTES) {
            Optional<Outgoing> next = bag.next();
            if (next.isEmpty()) {
                break;
            }
            proposed.add(next.get());
            String line = next.get().proposal().toString();
            out.line(line);
            sum += Proposal.sum(line);
        }
        if (!proposed.isEmpty()) {
            out.line(String.format("F> %02X", -sum & 0xFF));
        }
        return !proposed.isEmpty();
    }

    /** Returns whether anything was asked for. */
    boolean answered(String codes) throws MalformedException {
        List<Answer> answers = Answer.parse(codes, peer.takesHoldAsLater(mode));
        if (answers.size() != proposed.size()) {
            throw new MalformedException(answers.size() + " answers came to " + proposed.size() + " proposals");
        }
        for (int i = 0; i < answers.size(); i++) {
            Outgoing message = proposed.get(i);
            if (answers.get(i).kind() == Answer.Kind.SEND) {
                out.send(transfer(message, answers.get(i).offset()));
                unconfirmed.add(message.withoutData());
            } else {
                bag.settle(message, answers.get(i).kind());
            }
        }
        proposed.clear();
        return !unconfirmed.isEmpty();
    }

    void confirmed() {
        unconfirmed.forEach(message -> bag.settle(message, Answer.Kind.SEND));
        unconfirmed.clear();
    }

    long heldBytes() {
        return proposed.stream().mapToLong(message -> message.data().length()).sum();
    }

    State save() {
        return State.part().put("proposed", proposed, Outgoing::save).put("unconfirmed", unconfirmed, Outgoing::save);
    }

    void restore(State saved) {
        saved.getList("proposed").forEach(part -> proposed.add(Outgoing.restore(part)));
        saved.getList("unconfirmed").forEach(part -> unconfirmed.add(Outgoing.restore(part)));
    }

    private Bytes transfer(Outgoing message, int offset) {
        if (mode == Mode.PLAIN) {
            return Transfer.plain(message.title(), message.data().toLatin1());
        }
        boolean resumes = mode.hasCrc() && offset <= message.data().length();
        return Transfer.blocks(message.title(), message.data(), resumes ? offset : 0, peer.resumesWithPrefix(mode));
    }
}
