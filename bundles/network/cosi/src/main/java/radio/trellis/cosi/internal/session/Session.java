package radio.trellis.cosi.internal.session;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.MalformedException;
import radio.trellis.api.service.State;
import radio.trellis.cosi.internal.session.Indication.Kind;

/**
 * One end of an X.225 session: the kernel, half or full duplex, minor synchronisation and activities. A request that
 * the state or the tokens do not allow throws {@link IllegalStateException}.
 */
public final class Session {
    public static final int HALF_DUPLEX = 0x01;
    public static final int DUPLEX = 0x02;
    public static final int MINOR_SYNC = 0x08;
    public static final int ACTIVITIES = 0x40;

    public static final int DATA_TOKEN = 0x01;
    public static final int SYNC_TOKEN = 0x04;
    public static final int ACTIVITY_TOKEN = 0x10;
    public static final int ALL_TOKENS = DATA_TOKEN | SYNC_TOKEN | ACTIVITY_TOKEN;

    private static final int DEFAULT_UNITS = 0x0349;
    private static final int MAX_SHORT_USER_DATA = 512;
    private static final int MAX_REFERENCE = 64;
    private static final int DROP_TRANSPORT = 0x01;
    private static final int BY_USER = 0x02;
    private static final int BY_PROTOCOL_ERROR = 0x04;

    private enum Phase {
        IDLE,
        CALLING,
        CALLED,
        OPEN,
        FINISHING,
        FINISHED_BY_PEER,
        CLOSED
    }

    private final Consumer<Bytes> transport;
    private final ActivityManager activities;
    private Phase phase = Phase.IDLE;
    private int units;
    private int tokens;
    /** The parameters of the ACCEPT, while the user decides. */
    private Bytes answer = Bytes.EMPTY;

    /** {@code units} are those to propose or allow. Given the choice, it takes duplex. */
    public Session(Consumer<Bytes> transport, int units) {
        this.transport = transport;
        this.units = units;
        this.activities = new ActivityManager(this);
    }

    public State save() {
        return State.part()
                .put("phase", phase.name())
                .put("units", units)
                .put("tokens", tokens)
                .put("answer", answer)
                .put("activities", activities.save());
    }

    public void restore(State saved) {
        phase = Phase.valueOf(saved.getString("phase"));
        units = saved.getInt("units");
        tokens = saved.getInt("tokens");
        answer = saved.getBytes("answer");
        activities.restore(saved.getPart("activities"));
    }

    public ActivityManager activities() {
        return activities;
    }

    public boolean isOpen() {
        return phase == Phase.OPEN;
    }

    public boolean has(int wanted) {
        return (units & wanted) == wanted;
    }

    /** Calls, keeping every token. */
    public void connect(Bytes userData) {
        check(phase == Phase.IDLE, "connect");
        phase = Phase.CALLING;
        int code = userData.length() > MAX_SHORT_USER_DATA ? Spdu.LONG_USER_DATA : Spdu.USER_DATA;
        transmit(Spdu.CONNECT, terms(2, 0, 1).put(code, userData));
    }

    public void accept(Bytes userData) {
        check(phase == Phase.CALLED, "accept");
        phase = Phase.OPEN;
        transmit(Fields.unit(
                Spdu.ACCEPT,
                answer.concat(new Fields().put(Spdu.USER_DATA, userData).encode())));
    }

    public void refuse(Bytes userData) {
        check(phase == Phase.CALLED, "refuse");
        close(
                Spdu.REFUSE,
                new Fields()
                        .put(Spdu.DISCONNECT_FLAGS, DROP_TRANSPORT)
                        .put(Spdu.REASON, Bytes.of(2).concat(userData)));
    }

    /** Data may also flow outside an activity, but not while the end of one is unconfirmed. */
    public boolean maySend() {
        return mayUse(DATA_TOKEN) && !activities.isClosing();
    }

    public void send(Bytes data) {
        check(maySend(), "send data");
        transmit(new Spdu(Spdu.DATA, new Fields()).behind(Spdu.GIVE_TOKENS).concat(data));
    }

    public void give(int which) {
        check(isOpen() && (tokens & which) == which, "give tokens that it lacks");
        tokens &= ~which;
        transmit(Spdu.GIVE_TOKENS, new Fields().put(Spdu.TOKENS, which));
    }

    public void please(int which) {
        check(isOpen(), "ask for tokens");
        transmit(Spdu.PLEASE_TOKENS, new Fields().put(Spdu.TOKENS, which));
    }

    public void finish(Bytes userData) {
        check(mayUse(ALL_TOKENS), "finish");
        phase = Phase.FINISHING;
        transmit(
                Spdu.FINISH,
                new Fields().put(Spdu.DISCONNECT_FLAGS, DROP_TRANSPORT).put(Spdu.USER_DATA, userData));
    }

    /** Answers a FINISH. */
    public void disconnect(Bytes userData) {
        check(phase == Phase.FINISHED_BY_PEER, "disconnect");
        close(Spdu.DISCONNECT, new Fields().put(Spdu.USER_DATA, userData));
    }

    public void abort(Bytes userData) {
        close(
                Spdu.ABORT,
                new Fields()
                        .put(Spdu.DISCONNECT_FLAGS, DROP_TRANSPORT | BY_USER)
                        .put(Spdu.USER_DATA, userData));
    }

    /** Takes one transport message. */
    public List<Indication> receive(Bytes message) {
        if (phase == Phase.CLOSED) {
            return List.of();
        }
        try {
            ByteBuffer in = message.toBuffer();
            Spdu first = Spdu.read(in);
            if (first.type() == Spdu.GIVE_TOKENS || first.type() == Spdu.PLEASE_TOKENS) {
                return concatenated(first, in);
            }
            require(!in.hasRemaining(), first);
            return List.of(alone(first));
        } catch (MalformedException e) {
            close(Spdu.ABORT, new Fields().put(Spdu.DISCONNECT_FLAGS, DROP_TRANSPORT | BY_PROTOCOL_ERROR));
            return List.of(Indication.of(Kind.PROTOCOL_ERROR, Bytes.utf8(String.valueOf(e.getMessage()))));
        }
    }

    /** The second SPDU of a message takes effect before the tokens in the first. */
    private List<Indication> concatenated(Spdu first, ByteBuffer in) throws MalformedException {
        require(isOpen() || phase == Phase.FINISHING, first);
        List<Indication> told = new ArrayList<>();
        if (in.hasRemaining()) {
            Spdu second = Spdu.read(in);
            if (second.type() == Spdu.DATA) {
                require(peerMayUse(DATA_TOKEN), second);
                told.add(Indication.of(Kind.DATA, Bytes.drain(in)));
            } else {
                told.add(activities.receive(second));
            }
        }
        int which = first.fields().number(Spdu.TOKENS, 0) & available();
        if (which != 0 && first.type() == Spdu.GIVE_TOKENS) {
            require(peerMayUse(which), first);
            tokens |= which;
            told.add(Indication.of(Kind.TOKENS_GIVEN, which));
        } else if (which != 0) {
            told.add(Indication.of(Kind.TOKENS_WANTED, which));
        }
        return told;
    }

    private Indication alone(Spdu spdu) throws MalformedException {
        Fields fields = spdu.fields();
        Bytes userData = fields.get(Spdu.USER_DATA).concat(fields.get(Spdu.LONG_USER_DATA));
        switch (spdu.type()) {
            case Spdu.CONNECT -> {
                require(phase == Phase.IDLE, spdu);
                return called(fields, userData);
            }
            case Spdu.ACCEPT -> {
                int agreed = fields.number(Spdu.UNITS, DEFAULT_UNITS);
                require(phase == Phase.CALLING && Integer.bitCount(agreed & units & (DUPLEX | HALF_DUPLEX)) == 1, spdu);
                units &= agreed;
                tokens = available();
                return enter(Phase.OPEN, Kind.ACCEPTED, userData);
            }
            case Spdu.REFUSE -> {
                require(phase == Phase.CALLING, spdu);
                Bytes reason = fields.get(Spdu.REASON);
                return enter(Phase.CLOSED, Kind.REFUSED, reason.slice(Math.min(1, reason.length())));
            }
            case Spdu.FINISH -> {
                require((isOpen() || phase == Phase.FINISHING) && peerMayUse(ALL_TOKENS), spdu);
                return enter(Phase.FINISHED_BY_PEER, Kind.FINISH, userData);
            }
            case Spdu.DISCONNECT -> {
                require(phase == Phase.FINISHING, spdu);
                return enter(Phase.CLOSED, Kind.RELEASED, userData);
            }
            case Spdu.ABORT -> {
                return enter(Phase.CLOSED, Kind.ABORTED, userData);
            }
            default -> throw new MalformedException("SPDU type " + spdu.type() + " is not in use");
        }
    }

    private Indication called(Fields fields, Bytes userData) throws MalformedException {
        units &= fields.number(Spdu.UNITS, DEFAULT_UNITS);
        if (has(DUPLEX)) {
            units &= ~HALF_DUPLEX;
        } else if (!has(HALF_DUPLEX)) {
            close(
                    Spdu.REFUSE,
                    new Fields().put(Spdu.DISCONNECT_FLAGS, DROP_TRANSPORT).put(Spdu.REASON, 0));
            return Indication.of(Kind.REFUSED, Bytes.EMPTY);
        }
        Fields items = fields.group(Spdu.ITEMS);
        // Each token has two bits: 1 puts it here, and 2 leaves the choice to us, which goes to the caller.
        int places = items.number(Spdu.TOKEN_PLACES, 0);
        tokens = places & ~(places >> 1) & available();
        int serial = items.get(Spdu.FIRST_SERIAL).isEmpty() ? 1 : items.serial(Spdu.FIRST_SERIAL);
        activities.startAt(serial);
        Fields caller = fields.group(Spdu.IDENTIFIER);
        // They are sent back, and the answer must fit a message.
        if (caller.get(Spdu.CALLING_REFERENCE).length() > MAX_REFERENCE
                || caller.get(Spdu.COMMON_REFERENCE).length() > MAX_REFERENCE) {
            throw new MalformedException("a session reference is over " + MAX_REFERENCE + " bytes");
        }
        Fields identifier = new Fields()
                .put(Spdu.CALLED_REFERENCE, caller.get(Spdu.CALLING_REFERENCE))
                .put(Spdu.COMMON_REFERENCE, caller.get(Spdu.COMMON_REFERENCE));
        int version = (items.number(Spdu.VERSION, 1) & 2) == 0 ? 1 : 2;
        answer = terms(version, tokens, serial)
                .put(Spdu.IDENTIFIER, identifier.encode())
                .encode();
        return enter(Phase.CALLED, Kind.CONNECT, userData);
    }

    private Fields terms(int version, int places, int serial) {
        Fields items = new Fields().put(Spdu.OPTIONS, 0).put(Spdu.VERSION, version);
        if (has(MINOR_SYNC) && !has(ACTIVITIES)) {
            items.putSerial(Spdu.FIRST_SERIAL, serial);
        }
        if (available() != 0) {
            items.put(Spdu.TOKEN_PLACES, places);
        }
        return new Fields().put(Spdu.ITEMS, items.encode()).put(Spdu.UNITS, Bytes.of(units >> 8, units));
    }

    /** The tokens that exist. */
    public int available() {
        return (has(HALF_DUPLEX) ? DATA_TOKEN : 0)
                | (has(MINOR_SYNC) ? SYNC_TOKEN : 0)
                | (has(ACTIVITIES) ? ACTIVITY_TOKEN : 0);
    }

    /** Those of these tokens that the peer holds. */
    public int lacking(int which) {
        return which & available() & ~tokens;
    }

    public boolean mayUse(int which) {
        return isOpen() && lacking(which) == 0;
    }

    boolean peerMayUse(int which) {
        return (which & tokens) == 0;
    }

    void moveAllTokens(boolean here) {
        tokens = here ? available() : 0;
    }

    private Indication enter(Phase next, Kind kind, Bytes userData) {
        phase = next;
        return Indication.of(kind, userData);
    }

    private void close(int type, Fields fields) {
        if (phase != Phase.CLOSED) {
            phase = Phase.CLOSED;
            transmit(type, fields);
        }
    }

    private void transmit(int type, Fields fields) {
        transmit(new Spdu(type, fields).encode());
    }

    void transmit(Bytes message) {
        transport.accept(message);
    }

    static void check(boolean allowed, String action) {
        if (!allowed) {
            throw new IllegalStateException("the session may not now " + action);
        }
    }

    static void require(boolean inPlace, Spdu spdu) throws MalformedException {
        if (!inPlace) {
            throw new MalformedException("SPDU type " + spdu.type() + " is out of place");
        }
    }
}
