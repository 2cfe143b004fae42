package radio.trellis.b2f.internal;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.common.MalformedException;
import radio.trellis.api.mail.Forwarding;
import radio.trellis.api.mail.MailAddress;
import radio.trellis.api.mail.RouteStatus;
import radio.trellis.api.service.State;
import radio.trellis.api.user.User;
import radio.trellis.b2f.internal.wire.Input;
import radio.trellis.b2f.internal.wire.Mode;
import radio.trellis.b2f.internal.wire.SecureLogin;
import radio.trellis.b2f.internal.wire.Sid;

/** The handshake with a caller, up to its first turn. */
final class Answering implements Stage {
    static final String NAME = "answering";
    private static final int MAX_LINES = 100;
    private static final int MAX_MAILBOXES = 32;

    private final Session session;
    private final Desk desk;
    private final Callsign caller;

    /** Empty if the caller need not answer one. */
    private final String challenge;

    private String response = "";
    private String collects = "";
    private String sid = "";
    private int lines;

    Answering(Session session, Callsign caller, String challenge) {
        this.session = session;
        this.desk = session.desk();
        this.caller = caller;
        this.challenge = challenge;
    }

    /** With a ;FW: line, a client offers only mail for those named in it. With none, it offers all that it has. */
    static void greet(Session session, Callsign caller, String challenge) {
        Callsign ours = session.desk().mail().call();
        Wire wire = session.wire();
        if (!session.desk().settings().postOffice()) {
            wire.line(";FW: " + ours.base() + (ours.ssid() == 0 ? "" : " " + ours));
        }
        wire.line(Forwarding.SID);
        if (!challenge.isEmpty()) {
            wire.line(";PQ: " + challenge);
        }
        wire.line("; " + caller + " DE " + ours + ">");
        session.enter(new Answering(session, caller, challenge));
    }

    static Answering restore(Session session, State saved) {
        Answering stage = new Answering(session, saved.getCallsign("caller"), saved.getString("challenge"));
        stage.response = saved.getString("response");
        stage.collects = saved.getString("collects");
        stage.sid = saved.getString("sid");
        return stage;
    }

    @Override
    public void read() throws MalformedException {
        Input input = session.wire().input();
        while (input.available() > 0) {
            if (input.peek(0) == '\n') {
                input.take(1);
                continue;
            }
            if (input.peek(0) == 'F' && !sid.isEmpty()) {
                begin(new Sid(sid));
                return;
            }
            Optional<String> line = input.line();
            if (line.isEmpty()) {
                return;
            }
            heard(line.get());
        }
    }

    @Override
    public String progress() {
        return "waiting for the caller's SID";
    }

    @Override
    public State save() {
        return State.part()
                .put("stage", NAME)
                .put("caller", caller)
                .put("challenge", challenge)
                .put("response", response)
                .put("collects", collects)
                .put("sid", sid);
    }

    private void heard(String line) throws MalformedException {
        if (Forwarding.isSid(line)) {
            sid = line;
            Exchanging.modeOf(new Sid(sid));
        } else if (line.startsWith(";FW:")) {
            collects = line.substring(";FW:".length()).strip();
        } else if (line.startsWith(";PR:")) {
            response = line.substring(";PR:".length()).strip();
        } else if (!line.isEmpty() && !line.startsWith(";")) {
            throw new MalformedException("this is for mail programs, which send a SID first");
        }
        if (++lines > MAX_LINES) {
            throw new MalformedException("the handshake has no end");
        }
    }

    private void begin(Sid peer) throws MalformedException {
        if (caller.base().equals(Calling.CMS)) {
            throw new MalformedException("Winlink's servers do not call in");
        }
        if (!challenge.isEmpty()) {
            if (!proves(caller, response)) {
                // Pat looks for these words, and then asks its user for the password.
                Login.turnAway(session, "Secure login failed - account password does not match");
                return;
            }
            desk.guesses().refund(Login.key(session.wire(), caller));
        }
        if (peer.isFbb() && session.wire().isTcp()) {
            // Quirk: when FBB calls by TCP it doubles byte 255, and cannot be asked not to.
            session.wire().escapeAsTelnet();
        }
        Mode mode = Exchanging.modeOf(peer);
        String protocol = mode == Mode.B2 && !isBbsPartner() ? Forwarder.B2F : Forwarder.FBB;
        session.use(desk.mail().exchange(protocol, MailAddress.of(caller), mailboxes()));
        session.enter(new Exchanging(
                session, peer, new Partner(caller.base(), mode, protocol.equals(Forwarder.FBB), List.of())));
    }

    /** LinBPQ speaks B2F to any BBS that offers it. */
    private boolean isBbsPartner() {
        return desk.mail().routes().stream()
                .map(RouteStatus::route)
                .filter(route -> route.protocol().equals(Forwarder.FBB))
                .anyMatch(route -> route.peer().map(Callsign::base).equals(Optional.of(caller.base())));
    }

    private List<MailAddress> mailboxes() {
        Stream<MailAddress> others = Stream.of(collects.split(" +", -1))
                .limit(MAX_MAILBOXES)
                .flatMap(item -> mayCollect(item.split("\\|", 2)).stream());
        return Stream.concat(Stream.of(MailAddress.of(caller)), others).toList();
    }

    /**
     * A further address needs its own response if it is a user's. The node's own mail, and from beyond the allow list
     * that of other callsigns, is not given away for the asking.
     */
    private Optional<MailAddress> mayCollect(String[] nameAndResponse) {
        MailAddress address;
        try {
            address = MailAddress.radio(nameAndResponse[0], "");
        } catch (IllegalArgumentException e) {
            return Optional.empty();
        }
        Wire wire = session.wire();
        Optional<Callsign> user = Callsign.tryParse(address.mailbox())
                .filter(call -> desk.users().find(call).isPresent());
        if (user.isPresent() && !user.get().base().equals(caller.base())) {
            String key = challenge.isEmpty() ? "" : Login.key(wire, user.get());
            boolean proved = !key.isEmpty()
                    && nameAndResponse.length == 2
                    && desk.guesses().admit(key, desk.scope().now())
                    && proves(user.get(), nameAndResponse[1]);
            if (proved) {
                desk.guesses().refund(key);
            }
            return Optional.of(address).filter(unused -> proved);
        }
        boolean ours = address.mailbox().equals(desk.mail().call().base())
                || address.name().equals("SYSOP");
        boolean trusted = !wire.isTcp()
                || desk.settings().allow().admits(wire.connection().peer());
        return Optional.of(address).filter(unused -> trusted && !ours);
    }

    private boolean proves(Callsign call, String given) {
        return desk.users()
                .find(call)
                .flatMap(User::plainPassword)
                .filter(password -> SecureLogin.response(challenge, password).equals(given))
                .isPresent();
    }
}
