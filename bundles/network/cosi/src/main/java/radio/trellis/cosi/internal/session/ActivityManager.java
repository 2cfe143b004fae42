package radio.trellis.cosi.internal.session;

import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.MalformedException;
import radio.trellis.api.service.State;
import radio.trellis.cosi.internal.session.Indication.Kind;

/**
 * A session's activities and minor synchronisation points. The session stores nothing: to resume, each user keeps the
 * activity's identifier, the last confirmed serial number and how far the work had got there.
 */
public final class ActivityManager {
    private static final int MAX_IDENTIFIER = 6;
    private static final int MAX_SERIAL = 999_998;

    private final Session session;
    private boolean active;

    /** Whether this end's END or INTERRUPT awaits its acknowledgement. */
    private boolean closing;

    /** Whether the peer's END awaits this end's. */
    private boolean confirming;

    private int nextSerial = 1;

    ActivityManager(Session session) {
        this.session = session;
    }

    public boolean isActive() {
        return active;
    }

    public boolean isClosing() {
        return closing || confirming;
    }

    public boolean mayBegin() {
        return session.has(Session.ACTIVITIES) && !active && !isClosing() && session.mayUse(Session.ALL_TOKENS);
    }

    public void start(Bytes identifier) {
        begin(Spdu.START, new Fields(), identifier, 1);
    }

    /** Carries on an activity of this or an earlier connection, after its checkpoint {@code serial}. */
    public void resume(Bytes oldIdentifier, int serial, Bytes identifier) {
        if (serial < 0 || serial >= MAX_SERIAL) {
            throw new IllegalArgumentException("there is no checkpoint " + serial);
        }
        Fields link = new Fields().put(Spdu.ACTIVITY, oldIdentifier).putSerial(Spdu.SERIAL, serial);
        begin(Spdu.RESUME, new Fields().put(Spdu.LINK, link.encode()), identifier, serial + 1);
    }

    /** Sets a checkpoint, and returns its serial number. */
    public int sync() {
        Session.check(
                session.has(Session.MINOR_SYNC)
                        && allowsSync()
                        && session.mayUse(Session.DATA_TOKEN | Session.SYNC_TOKEN),
                "set a checkpoint");
        return mark(Spdu.SYNC);
    }

    public void confirmSync(int serial) {
        Session.check(serial < nextSerial, "confirm a checkpoint that has not been set");
        session.transmit(
                new Spdu(Spdu.SYNC_ACK, new Fields().putSerial(Spdu.SERIAL, serial)).behind(Spdu.PLEASE_TOKENS));
    }

    public void interrupt() {
        Session.check(active && session.mayUse(Session.ACTIVITY_TOKEN), "interrupt an activity");
        active = false;
        closing = true;
        session.transmit(new Spdu(Spdu.INTERRUPT, new Fields().put(Spdu.REASON, 0)).behind(Spdu.GIVE_TOKENS));
    }

    public int end() {
        Session.check(active && session.mayUse(Session.ALL_TOKENS), "end an activity");
        int serial = mark(Spdu.END);
        active = false;
        closing = true;
        return serial;
    }

    public void confirmEnd() {
        confirming = false;
        session.transmit(
                new Spdu(Spdu.END_ACK, new Fields().putSerial(Spdu.SERIAL, nextSerial - 1)).behind(Spdu.PLEASE_TOKENS));
    }

    private boolean allowsSync() {
        return active || !session.has(Session.ACTIVITIES);
    }

    void startAt(int serial) {
        nextSerial = serial;
    }

    Indication receive(Spdu spdu) throws MalformedException {
        Fields fields = spdu.fields();
        boolean minor = spdu.type() == Spdu.SYNC || spdu.type() == Spdu.SYNC_ACK;
        Session.require(session.has(minor ? Session.MINOR_SYNC : Session.ACTIVITIES), spdu);
        switch (spdu.type()) {
            case Spdu.START, Spdu.RESUME -> {
                Session.require(!active && !isClosing() && session.peerMayUse(Session.ALL_TOKENS), spdu);
                boolean fresh = spdu.type() == Spdu.START;
                Fields named = fresh ? fields : fields.group(Spdu.LINK);
                int serial = fresh ? 0 : named.serial(Spdu.SERIAL);
                active = true;
                nextSerial = serial + 1;
                return new Indication(
                        fresh ? Kind.ACTIVITY_STARTED : Kind.ACTIVITY_RESUMED, named.get(Spdu.ACTIVITY), serial);
            }
            case Spdu.SYNC, Spdu.END -> {
                Session.require(
                        allowsSync()
                                && fields.serial(Spdu.SERIAL) == nextSerial
                                && session.peerMayUse(minor ? Session.SYNC_TOKEN : Session.ALL_TOKENS),
                        spdu);
                active &= minor;
                confirming = !minor;
                return Indication.of(minor ? Kind.SYNC : Kind.ACTIVITY_ENDED, nextSerial++);
            }
            case Spdu.SYNC_ACK, Spdu.END_ACK -> {
                int serial = fields.serial(Spdu.SERIAL);
                Session.require(serial < nextSerial && (minor || closing), spdu);
                closing &= minor;
                return Indication.of(minor ? Kind.SYNC_CONFIRMED : Kind.END_CONFIRMED, serial);
            }
            case Spdu.INTERRUPT -> {
                Session.require(active && session.peerMayUse(Session.ACTIVITY_TOKEN), spdu);
                active = false;
                session.transmit(new Spdu(Spdu.INTERRUPT_ACK, new Fields()).behind(Spdu.PLEASE_TOKENS));
                session.moveAllTokens(false);
                return Indication.of(Kind.ACTIVITY_INTERRUPTED, 0);
            }
            case Spdu.INTERRUPT_ACK -> {
                Session.require(closing, spdu);
                closing = false;
                session.moveAllTokens(true);
                return Indication.of(Kind.INTERRUPT_CONFIRMED, 0);
            }
            default -> throw new MalformedException("SPDU type " + spdu.type() + " is not in use");
        }
    }

    State save() {
        return State.part()
                .put("active", active)
                .put("closing", closing)
                .put("confirming", confirming)
                .put("nextSerial", nextSerial);
    }

    void restore(State saved) {
        active = saved.getBoolean("active");
        closing = saved.getBoolean("closing");
        confirming = saved.getBoolean("confirming");
        nextSerial = saved.getInt("nextSerial");
    }

    private void begin(int type, Fields fields, Bytes identifier, int serial) {
        if (identifier.isEmpty() || identifier.length() > MAX_IDENTIFIER) {
            throw new IllegalArgumentException("an activity's identifier has 1 to " + MAX_IDENTIFIER + " bytes");
        }
        Session.check(mayBegin(), "begin an activity");
        active = true;
        nextSerial = serial;
        session.transmit(new Spdu(type, fields.put(Spdu.ACTIVITY, identifier)).behind(Spdu.GIVE_TOKENS));
    }

    private int mark(int type) {
        Session.check(nextSerial <= MAX_SERIAL, "go past the last serial number");
        int serial = nextSerial++;
        session.transmit(new Spdu(type, new Fields().putSerial(Spdu.SERIAL, serial)).behind(Spdu.GIVE_TOKENS));
        return serial;
    }
}
