package radio.trellis.cosi.stack;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.EnumSet;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.service.State;
import radio.trellis.cosi.internal.ros.Operations;
import radio.trellis.cosi.internal.session.ActivityManager;
import radio.trellis.cosi.internal.session.Indication;
import radio.trellis.cosi.internal.session.Session;

/** An open session as its application sees it: whose turn it is, what waits for that turn, and the activities. */
final class Dialogue implements Tokens, Activities {
    /** Room for every invocation that may be pending, and as many answers. */
    private static final int MAX_WAITING = 2 * Operations.MAX_PENDING;

    private static final int MAX_WAITING_BYTES = 128 * 1024;

    private static final Map<Token, Integer> BITS = Map.of(
            Token.DATA, Session.DATA_TOKEN, Token.SYNC, Session.SYNC_TOKEN, Token.ACTIVITY, Session.ACTIVITY_TOKEN);

    private final Session session;
    private final ActivityManager activities;
    private final Supplier<AssociationUser> user;
    private final Deque<Bytes> waiting = new ArrayDeque<>();

    /** The tokens that the stack has asked for by itself, so that it asks once. */
    private int asked;

    Dialogue(Session session, Supplier<AssociationUser> user) {
        this.session = session;
        this.activities = session.activities();
        this.user = user;
    }

    State save() {
        return State.part()
                .put("asked", asked)
                .put("waiting", waiting, data -> State.part().put("data", data));
    }

    void restore(State saved) {
        asked = saved.getInt("asked");
        saved.getList("waiting").forEach(each -> waiting.add(each.getBytes("data")));
    }

    /** Sends data now, or when the session allows. Returns false if too much is waiting. */
    boolean send(Bytes data) {
        waiting.add(data);
        flush();
        return waiting.size() <= MAX_WAITING
                && waiting.stream().mapToInt(Bytes::length).sum() <= MAX_WAITING_BYTES;
    }

    /** Whether it is for the peer to speak next. */
    boolean awaitsPeer() {
        return asked != 0 || activities.isClosing();
    }

    /** Whether the session may be finished now. If only tokens are lacking, it asks for them. */
    boolean readyToFinish() {
        if (!session.isOpen() || activities.isActive() || activities.isClosing()) {
            return false;
        }
        need(Session.ALL_TOKENS);
        return session.mayUse(Session.ALL_TOKENS);
    }

    void indicated(Indication told) {
        switch (told.kind()) {
            case TOKENS_GIVEN -> {
                flush();
                user.get().tokensGiven(tokens(told.number()));
            }
            case TOKENS_WANTED -> wanted(told.number());
            case ACTIVITY_STARTED, ACTIVITY_RESUMED -> user.get().activityBegun(told.data(), told.number());
            case SYNC -> {
                user.get().checkpointReached(told.number());
                if (session.isOpen()) {
                    activities.confirmSync(told.number());
                }
            }
            case SYNC_CONFIRMED -> user.get().checkpointConfirmed(told.number());
            case ACTIVITY_ENDED -> {
                user.get().activityOver(true);
                if (session.isOpen()) {
                    activities.confirmEnd();
                }
            }
            case ACTIVITY_INTERRUPTED -> user.get().activityOver(false);
            case END_CONFIRMED, INTERRUPT_CONFIRMED -> {
                flush();
                user.get().activityClosed();
            }
            default -> throw new IllegalArgumentException(told.kind() + " is not part of the dialogue");
        }
        flush();
    }

    @Override
    public boolean isHeld(Token token) {
        return session.mayUse(bits(Set.of(token)));
    }

    @Override
    public void give(Set<Token> tokens) {
        int which = bits(tokens) & session.available();
        if (which != 0) {
            session.give(which);
            flush();
        }
    }

    @Override
    public void ask(Set<Token> tokens) {
        int which = session.lacking(bits(tokens));
        if (which != 0) {
            session.please(which);
        }
    }

    @Override
    public boolean isFree() {
        return activities.mayBegin();
    }

    @Override
    public boolean isUnderWay() {
        return activities.isActive();
    }

    @Override
    public void start(Bytes identifier) {
        activities.start(identifier);
    }

    @Override
    public void resume(Bytes identifier, int checkpoint) {
        activities.resume(identifier, checkpoint, identifier);
    }

    @Override
    public int checkpoint() {
        return activities.sync();
    }

    @Override
    public void interrupt() {
        activities.interrupt();
    }

    @Override
    public void end() {
        activities.end();
    }

    /** A request may have crossed the very tokens that it asks for. */
    private void wanted(int which) {
        Set<Token> given = EnumSet.noneOf(Token.class);
        for (Token token : tokens(which)) {
            if (isHeld(token) && user.get().yields(token)) {
                given.add(token);
            }
        }
        given.removeIf(token -> !isHeld(token));
        give(given);
    }

    private void flush() {
        asked = session.lacking(asked);
        while (!waiting.isEmpty() && session.maySend()) {
            session.send(waiting.remove());
        }
        if (!waiting.isEmpty() && session.isOpen()) {
            need(Session.DATA_TOKEN);
        }
    }

    private void need(int tokens) {
        int which = session.lacking(tokens) & ~asked;
        if (which != 0) {
            asked |= which;
            session.please(which);
        }
    }

    private static int bits(Set<Token> tokens) {
        return BITS.entrySet().stream()
                .filter(each -> tokens.contains(each.getKey()))
                .mapToInt(Map.Entry::getValue)
                .sum();
    }

    private static Set<Token> tokens(int bits) {
        Set<Token> tokens = EnumSet.allOf(Token.class);
        tokens.removeIf(token -> (bits(Set.of(token)) & bits) == 0);
        return tokens;
    }
}
