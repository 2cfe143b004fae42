package radio.trellis.b2f.internal;

import java.time.Duration;
import java.util.Optional;
import radio.trellis.api.common.MalformedException;
import radio.trellis.api.mail.MailRefusedException;
import radio.trellis.api.service.State;
import radio.trellis.b2f.internal.turns.PeerException;
import radio.trellis.b2f.internal.turns.Turns;
import radio.trellis.b2f.internal.wire.Mode;
import radio.trellis.b2f.internal.wire.Sid;

/** The stage in which mail moves. */
final class Exchanging implements Stage {
    static final String NAME = "exchanging";

    /** How long to wait for a peer that may think the turn is ours. */
    private static final Duration DOUBT = Duration.ofSeconds(90);

    private final Session session;
    private final Sid peer;
    private final Partner partner;
    private final StoreBag bag;
    private final Turns turns;

    Exchanging(Session session, Sid peer, Partner partner) {
        this.session = session;
        this.peer = peer;
        this.partner = partner;
        this.bag = new StoreBag(session, partner);
        this.turns = new Turns(peer, partner.mode(), bag, session.wire());
    }

    static Exchanging restore(Session session, State saved) {
        Exchanging stage =
                new Exchanging(session, new Sid(saved.getString("sid")), Partner.restore(saved.getPart("partner")));
        stage.bag.restore(saved.getPart("bag"));
        stage.turns.restore(saved.getPart("turns"));
        return stage;
    }

    static Mode modeOf(Sid peer) throws MalformedException {
        return peer.mode().orElseThrow(() -> new MalformedException("forwarding needs the F flag in the SID"));
    }

    void takeFirstTurn() {
        turns.takeTurn();
    }

    @Override
    public void read() throws MalformedException, MailRefusedException, PeerException {
        turns.read(session.wire().input());
        if (turns.hasEnded()) {
            session.finish();
        }
    }

    @Override
    public Optional<Duration> patience() {
        return turns.isTurnInDoubt() ? Optional.of(DOUBT) : Optional.empty();
    }

    @Override
    public boolean recover() {
        if (!turns.isTurnInDoubt()) {
            return false;
        }
        turns.takeTurn();
        return true;
    }

    @Override
    public void cut() {
        turns.cut();
    }

    @Override
    public long heldBytes() {
        return turns.heldBytes();
    }

    @Override
    public String progress() {
        return turns.progress();
    }

    @Override
    public State save() {
        return State.part()
                .put("stage", NAME)
                .put("sid", peer.line())
                .put("partner", partner.save())
                .put("bag", bag.save())
                .put("turns", turns.save());
    }
}
