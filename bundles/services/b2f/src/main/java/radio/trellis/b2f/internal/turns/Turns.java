package radio.trellis.b2f.internal.turns;

import java.util.Optional;
import java.util.regex.Pattern;
import radio.trellis.api.common.MalformedException;
import radio.trellis.api.mail.MailRefusedException;
import radio.trellis.api.service.State;
import radio.trellis.api.text.AirText;
import radio.trellis.b2f.internal.wire.Input;
import radio.trellis.b2f.internal.wire.Mode;
import radio.trellis.b2f.internal.wire.Sid;

/**
 * B2F and FBB forwarding, from the end of the handshake.
 *
 * <pre>
 * proposals, F&gt;  --&gt;
 *                &lt;--  FS + - =
 * messages       --&gt;
 *                &lt;--  its own proposals, or FF for none: the only receipt that there is
 * FQ             --&gt;  when neither has more
 * </pre>
 */
public final class Turns {
    private static final Pattern PROPOSAL = Pattern.compile("F[ABCD] .*", Pattern.DOTALL);

    /** Ends a session with a peer that offers for ever what we do not take. */
    private static final int MAX_FRUITLESS_BLOCKS = 2000;

    private enum Step {
        THEIR_TURN,
        /** Nothing was accepted, and we think that the peer speaks next. */
        DOUBTFUL_TURN,
        AWAITING_ANSWERS,
        RECEIVING,
        ENDED
    }

    private final Sid peer;
    private final Outlet out;
    private final Sender sender;
    private final Receiver receiver;
    private Step step = Step.THEIR_TURN;
    private boolean peerHasNothing;
    private int fruitlessBlocks;

    public Turns(Sid peer, Mode mode, Mailbag bag, Outlet out) {
        this.peer = peer;
        this.out = out;
        this.sender = new Sender(peer, mode, bag, out);
        this.receiver = new Receiver(peer, mode, bag, out);
    }

    /** The caller does this first. It is also the way out when {@link #isTurnInDoubt()} and the peer is silent. */
    public void takeTurn() {
        if (sender.propose()) {
            step = Step.AWAITING_ANSWERS;
        } else if (peerHasNothing) {
            out.line("FQ");
            end();
        } else {
            out.line("FF");
            step = Step.THEIR_TURN;
        }
    }

    /** Takes all the input that it can. After an exception the session is over. */
    public void read(Input input) throws MalformedException, MailRefusedException, PeerException {
        while (step != Step.ENDED) {
            if (step == Step.RECEIVING) {
                receiver.read(input);
                if (receiver.isExpecting()) {
                    return;
                }
                takeTurn();
            }
            Optional<String> line = out.isBacklogged() ? Optional.empty() : input.line();
            if (line.isEmpty()) {
                return;
            }
            heard(line.get());
        }
    }

    public boolean isTurnInDoubt() {
        return step == Step.DOUBTFUL_TURN;
    }

    public boolean hasEnded() {
        return step == Step.ENDED;
    }

    /** The connection has gone. */
    public void cut() {
        receiver.cut();
    }

    /** The memory that its messages take, or are about to. */
    public long heldBytes() {
        return sender.heldBytes() + receiver.heldBytes();
    }

    public String progress() {
        return switch (step) {
            case THEIR_TURN, DOUBTFUL_TURN -> "waiting for the peer";
            case AWAITING_ANSWERS -> "offering mail";
            case RECEIVING -> receiver.progress();
            case ENDED -> "done";
        };
    }

    public State save() {
        return State.part()
                .put("step", step.name())
                .put("peerHasNothing", peerHasNothing)
                .put("sender", sender.save())
                .put("receiver", receiver.save());
    }

    public void restore(State saved) {
        step = Step.valueOf(saved.getString("step"));
        peerHasNothing = saved.getBoolean("peerHasNothing");
        sender.restore(saved.getPart("sender"));
        receiver.restore(saved.getPart("receiver"));
    }

    private void heard(String line) throws MalformedException, PeerException {
        if (line.startsWith("*")) {
            throw new PeerException(line);
        } else if (line.isEmpty() || line.startsWith(";")) {
            return;
        }
        if (step != Step.AWAITING_ANSWERS) {
            heardInTheirTurn(line);
        } else if (line.startsWith("FS")) {
            afterAnswers(sender.answered(line.substring(2)));
        } else if (line.equals("FQ")) {
            end();
        } else if (!line.equals("FF")) {
            // An FF here is from a peer that thought the turn was its own. It goes on to read our proposals.
            throw new MalformedException("expected FS, but got '" + AirText.display(line) + "'");
        }
    }

    /** A node on the way may say "Failure with...", so a first letter F is no receipt. */
    private void heardInTheirTurn(String line) throws MalformedException {
        boolean isProposal = PROPOSAL.matcher(line).matches();
        if (!isProposal && !line.startsWith("F>") && !line.equals("FF") && !line.equals("FQ")) {
            throw new MalformedException("expected a proposal, FF or FQ, but got '" + AirText.display(line) + "'");
        }
        sender.confirmed();
        step = Step.THEIR_TURN;
        if (isProposal) {
            receiver.proposed(line);
        } else if (line.equals("FQ")) {
            end();
        } else if (line.startsWith("F>") && receiver.hasProposals()) {
            answer(line.substring(2).strip());
        } else {
            peerHasNothing = true;
            takeTurn();
        }
    }

    private void afterAnswers(boolean anySent) {
        if (anySent) {
            step = Step.THEIR_TURN;
        } else if (peer.proposerKeepsTurn()) {
            takeTurn();
        } else {
            step = Step.DOUBTFUL_TURN;
        }
    }

    private void answer(String checksum) throws MalformedException {
        peerHasNothing = false;
        receiver.answer(checksum);
        if (receiver.isExpecting()) {
            fruitlessBlocks = 0;
            step = Step.RECEIVING;
        } else if (++fruitlessBlocks == MAX_FRUITLESS_BLOCKS) {
            throw new MalformedException("too many proposals in a row came to nothing");
        } else if (peer.proposerKeepsTurn()) {
            step = Step.DOUBTFUL_TURN;
        } else {
            takeTurn();
        }
    }

    private void end() {
        receiver.tellObjection();
        step = Step.ENDED;
    }
}
