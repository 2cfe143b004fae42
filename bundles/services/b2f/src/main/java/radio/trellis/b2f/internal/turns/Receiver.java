package radio.trellis.b2f.internal.turns;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.MalformedException;
import radio.trellis.api.mail.MailRefusedException;
import radio.trellis.api.service.State;
import radio.trellis.b2f.internal.wire.Answer;
import radio.trellis.b2f.internal.wire.Input;
import radio.trellis.b2f.internal.wire.Mode;
import radio.trellis.b2f.internal.wire.Proposal;
import radio.trellis.b2f.internal.wire.Sid;
import radio.trellis.b2f.internal.wire.TransferReader;

/** The peer's half of the turns: its proposals, our answers, and the messages that follow. */
final class Receiver {
    /** A shorter start is not worth resuming. */
    private static final int MIN_PARTIAL = 100;

    /** Quirk: the protocol allows five proposals, but nothing is gained by refusing a few more. */
    private static final int MAX_PROPOSALS = 32;

    private record Expected(Proposal proposal, TransferReader reader, boolean resumed) {
        /** Data that is already compressed grows a little. */
        long promised() {
            return proposal.size() + proposal.size() / 8L;
        }
    }

    private final Sid peer;
    private final Mode mode;
    private final Mailbag bag;
    private final Outlet out;
    private final List<Proposal> proposals = new ArrayList<>();
    private final Deque<Expected> expected = new ArrayDeque<>();
    private int sum;

    /** Why we last put a message off, for a peer that takes no remarks in mid-session. */
    private String untold = "";

    Receiver(Sid peer, Mode mode, Mailbag bag, Outlet out) {
        this.peer = peer;
        this.mode = mode;
        this.bag = bag;
        this.out = out;
    }

    void proposed(String line) throws MalformedException {
        if (proposals.size() == MAX_PROPOSALS) {
            throw new MalformedException("there are too many proposals in one block");
        }
        proposals.add(Proposal.parse(line));
        sum += Proposal.sum(line);
    }

    boolean hasProposals() {
        return !proposals.isEmpty();
    }

    /** Answers the block. Its checksum may be left out. Quirk: D-RATS writes 100 for 00. */
    void answer(String checksum) throws MalformedException {
        if (!checksum.isEmpty()
                && !(checksum.matches("\\p{XDigit}{1,3}") && ((Integer.parseInt(checksum, 16) + sum) & 0xFF) == 0)) {
            throw new MalformedException("the checksum of the proposals is wrong");
        }
        StringBuilder codes = new StringBuilder("FS ");
        proposals.forEach(proposal -> codes.append(answerTo(proposal)));
        out.line(codes.toString());
        proposals.clear();
        sum = 0;
    }

    boolean isExpecting() {
        return !expected.isEmpty();
    }

    /** Stores each message as it ends. */
    void read(Input input) throws MalformedException, MailRefusedException, PeerException {
        while (isExpecting() && reachTransfer(input)) {
            Expected next = expected.remove();
            try {
                if (!next.reader().read(input)) {
                    expected.addFirst(next);
                    // Room was found for the size that was proposed, which is only the peer's word.
                    if (next.reader().length() > next.promised()
                            && !bag.hasRoom(next.reader().length())) {
                        throw new MailRefusedException("the node is busy", true);
                    }
                    return;
                }
                bag.store(next.proposal(), next.reader().title(), next.reader().takePlain());
            } finally {
                if (next.resumed() && !next.equals(expected.peek())) {
                    bag.keepPartial(next.proposal(), Bytes.EMPTY);
                }
            }
        }
    }

    /** Keeps what has come of a message. If a peer hangs up when asked to resume, it is not asked again. */
    void cut() {
        Expected next = expected.peek();
        if (next != null && mode.hasCrc() && (next.resumed() || next.reader().length() >= MIN_PARTIAL)) {
            Bytes start = next.reader().data();
            bag.keepPartial(next.proposal(), start.slice(0, Math.min(start.length(), Answer.MAX_OFFSET)));
        }
        expected.clear();
    }

    void tellObjection() {
        if (!untold.isEmpty()) {
            out.line("*** " + untold);
        }
    }

    /** The messages of a block come one after another, so the largest counts. */
    long heldBytes() {
        return expected.stream()
                .mapToLong(
                        each -> Math.max(each.proposal().size(), each.reader().length()))
                .max()
                .orElse(0);
    }

    String progress() {
        Expected next = expected.element();
        return "receiving " + next.proposal().id() + ", " + next.reader().length() + " bytes so far";
    }

    State save() {
        return State.part()
                .put("proposals", proposals, proposal -> State.part().put("line", proposal.toString()))
                .put(
                        "expected",
                        expected,
                        each -> each.reader()
                                .save()
                                .put("line", each.proposal().toString())
                                .put("resumed", each.resumed()))
                .put("sum", sum)
                .put("untold", untold);
    }

    void restore(State saved) {
        saved.getList("proposals").forEach(part -> proposals.add(Proposal.of(part.getString("line"))));
        for (State part : saved.getList("expected")) {
            expected.add(new Expected(
                    Proposal.of(part.getString("line")),
                    TransferReader.restore(mode, bag.limit(), part),
                    part.getBoolean("resumed")));
        }
        sum = saved.getInt("sum");
        untold = saved.getString("untold");
    }

    private String answerTo(Proposal proposal) {
        if (bag.has(proposal)) {
            return "-";
        }
        if (expected.stream().anyMatch(each -> each.proposal().id().equalsIgnoreCase(proposal.id()))) {
            return String.valueOf(peer.later());
        }
        Optional<String> objection = proposal.command().equals(mode.command())
                ? bag.objection(proposal)
                : Optional.of("this kind of proposal is not supported");
        if (objection.isPresent()) {
            return putOff(proposal.id() + " is not accepted: " + objection.get());
        }
        // Quirk: Pat misreads two offsets in one answer.
        boolean mayResume = mode.hasCrc() && expected.stream().noneMatch(Expected::resumed);
        Bytes start = mayResume ? bag.partial(proposal) : Bytes.EMPTY;
        if (!bag.hasRoom(Math.max(proposal.size(), start.length()))) {
            return putOff(proposal.id() + " is not accepted: the node is busy");
        }
        expected.add(new Expected(proposal, new TransferReader(mode, bag.limit(), start), !start.isEmpty()));
        return start.isEmpty() ? "+" : "!" + start.length();
    }

    /** Quirk: Pat files a rejected message as sent, so "later" is the only answer that leaves it with its sender. */
    private String putOff(String why) {
        if (mode == Mode.B2) {
            out.line("; " + why);
        } else {
            untold = why;
        }
        return String.valueOf(peer.later());
    }

    /** Passes over line ends and remarks before a binary transfer, and returns whether it can be read. */
    private boolean reachTransfer(Input input) throws MalformedException, PeerException {
        while (mode != Mode.PLAIN && !expected.element().reader().hasBegun() && input.available() > 0) {
            int first = input.peek(0);
            if (first == '\r' || first == '\n') {
                input.take(1);
            } else if (first == '*' || first == ';') {
                Optional<String> line = input.line();
                if (line.isEmpty()) {
                    return false;
                } else if (first == '*') {
                    throw new PeerException(line.get());
                }
            } else {
                break;
            }
        }
        return true;
    }
}
