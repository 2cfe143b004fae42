package radio.trellis.b2f.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.common.MalformedException;
import radio.trellis.api.mail.Forwarding;
import radio.trellis.api.mail.MailAddress;
import radio.trellis.api.mail.Route;
import radio.trellis.api.service.State;
import radio.trellis.api.user.User;
import radio.trellis.b2f.internal.turns.PeerException;
import radio.trellis.b2f.internal.wire.Input;
import radio.trellis.b2f.internal.wire.Mode;
import radio.trellis.b2f.internal.wire.SecureLogin;
import radio.trellis.b2f.internal.wire.Sid;

/** A call on a route, from the dial to our first turn: the script, any telnet login, and the handshake. */
final class Calling implements Stage {
    static final String NAME = "calling";
    static final String CMS = "WL2K";
    static final String CMS_TELNET_PASSWORD = "CMSTelnet";
    private static final int MAX_LINES = 500;
    private static final Pattern PROMPT = Pattern.compile("(?i)\\s*(callsign|user|login|password) ?:\\s*");
    private static final Pattern CONNECT = Pattern.compile("(?i)(c|nc|connect) .*");
    private static final Pattern CONNECTED = Pattern.compile("(?i)\\b(connected|linked) to\\b|call complete");
    private static final Pattern NO_WAY =
            Pattern.compile("(?i)failure with|busy from|invalid (call|command|port)|\\b(dis|re)connected\\b");

    private final Session session;
    private final Wire wire;
    private int scriptSent;
    private boolean awaitingLink;
    private boolean negotiatesTelnet;
    private boolean passwordSent;
    private String sid = "";
    private String challenge = "";
    private int lines;

    Calling(Session session) {
        this.session = session;
        this.wire = session.wire();
    }

    static Calling restore(Session session, State saved) {
        Calling stage = new Calling(session);
        stage.scriptSent = saved.getInt("scriptSent");
        stage.awaitingLink = saved.getBoolean("awaitingLink");
        stage.negotiatesTelnet = saved.getBoolean("negotiatesTelnet");
        stage.passwordSent = saved.getBoolean("passwordSent");
        stage.sid = saved.getString("sid");
        stage.challenge = saved.getString("challenge");
        return stage;
    }

    /** The newest version that a route may use. */
    static Mode ceiling(Route route) {
        String typed = route.options().getOrDefault("mode", route.protocol().equals(Forwarder.B2F) ? "b2" : "b1");
        return Stream.of(Mode.values())
                .filter(mode -> mode.name().equalsIgnoreCase(typed))
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException("mode is plain, b, b1 or b2"));
    }

    /** Further addresses whose mail a route collects. */
    static List<MailAddress> collected(Route route) {
        return Stream.of(route.options().getOrDefault("collect", "").split(" +", -1))
                .filter(name -> !name.isEmpty())
                .map(name -> MailAddress.radio(name, ""))
                .toList();
    }

    void connected() {
        session.exchange().route().ifPresent(this::runScript);
    }

    @Override
    public void read() throws MalformedException, PeerException {
        Route route = session.exchange().route().orElseThrow(() -> new MalformedException("the route is gone"));
        Input input = wire.input();
        while (true) {
            Optional<String> line = input.line();
            // Quirk: FBB's and LinBPQ's login prompts have no line end. Pat's have.
            if (line.isEmpty() && isPrompt(input.peekAll().toLatin1())) {
                line = Optional.of(input.take(input.available()).toLatin1().strip());
            }
            if (line.isEmpty() || heard(line.get(), route)) {
                return;
            }
        }
    }

    @Override
    public String progress() {
        return wire.connection().isOpen() ? "waiting for the greeting" : "calling";
    }

    @Override
    public State save() {
        return State.part()
                .put("stage", NAME)
                .put("scriptSent", scriptSent)
                .put("awaitingLink", awaitingLink)
                .put("negotiatesTelnet", negotiatesTelnet)
                .put("passwordSent", passwordSent)
                .put("sid", sid)
                .put("challenge", challenge);
    }

    /** Returns whether the greeting is over. Quirk: a CMS greets with lines that start like errors, and are none. */
    private boolean heard(String line, Route route) throws MalformedException, PeerException {
        negotiatesTelnet |= line.indexOf(0xFF) >= 0;
        if (++lines > MAX_LINES) {
            throw new MalformedException("the greeting has no end");
        } else if (isPrompt(line)) {
            logIn(line, route);
        } else if (awaitingLink) {
            awaitLink(line, route);
        } else if (Forwarding.isSid(line)) {
            sid = line;
        } else if (line.startsWith(";PQ:")) {
            challenge = line.substring(";PQ:".length()).strip();
        } else if (line.endsWith(">") && !sid.isEmpty()) {
            introduce(new Sid(sid), route);
            return true;
        } else if (line.startsWith("***")) {
            session.remember(line);
        }
        return false;
    }

    /** A password never goes over the air, so prompts are answered only on TCP, and not beyond a node. */
    private boolean isPrompt(String text) {
        return wire.isTcp()
                && sid.isEmpty()
                && !awaitingLink
                && !passedNode()
                && PROMPT.matcher(text).matches();
    }

    private boolean passedNode() {
        return session.exchange().route().stream()
                .flatMap(route -> route.script().stream().limit(scriptSent))
                .anyMatch(CONNECT.asMatchPredicate());
    }

    private void logIn(String prompt, Route route) throws PeerException {
        if (passwordSent) {
            throw new PeerException(prompt + " again, so the login is wrong");
        }
        if (prompt.toLowerCase(Locale.ROOT).startsWith("password")) {
            passwordSent = true;
            String password =
                    isToCms(route) ? CMS_TELNET_PASSWORD : route.password().orElse(CMS_TELNET_PASSWORD);
            wire.send(Bytes.utf8(password + "\r"));
        } else {
            // Quirk: FBB escapes binary data as telnet does, unless the callsign starts with a dot.
            boolean isFbb = negotiatesTelnet && prompt.startsWith("Callsign :");
            wire.line((isFbb ? "." : "") + login(route));
        }
    }

    private void awaitLink(String line, Route route) throws PeerException {
        if (NO_WAY.matcher(line).find()) {
            throw new PeerException(line);
        }
        boolean arrived = Forwarding.isSid(line) && scriptSent == route.script().size();
        if (arrived || CONNECTED.matcher(line).find()) {
            sid = arrived ? line : "";
            runScript(route);
        }
    }

    /** After a connect command, the next line waits until the node says that the link is up. */
    private void runScript(Route route) {
        awaitingLink = false;
        while (!awaitingLink && scriptSent < route.script().size()) {
            String line = route.script().get(scriptSent++);
            wire.send(Bytes.utf8(line + "\r"));
            awaitingLink = CONNECT.matcher(line).matches();
        }
    }

    private void introduce(Sid peer, Route route) throws MalformedException {
        Mode mode = Exchanging.modeOf(peer).atMost(ceiling(route));
        boolean isBbs = route.protocol().equals(Forwarder.FBB);
        if (!isBbs && mode != Mode.B2) {
            throw new MalformedException("the peer does not speak B2F; its route needs protocol = fbb");
        }
        if (!isBbs && !challenge.isEmpty() && route.password().isEmpty()) {
            throw new MalformedException("the peer asks for a secure login, and its route has no password");
        }
        boolean fromWinlink = !isBbs && (peer.isCms() || isToCms(route));
        String peerName = route.peer().map(Callsign::toString).orElse(CMS);
        List<String> names = new ArrayList<>(List.of(login(route)));
        if (!fromWinlink
                && route.login().isEmpty()
                && session.desk().mail().call().ssid() != 0) {
            names.add(session.desk().mail().call().toString());
        }
        collected(route).forEach(address -> names.add(address.name()));
        if (!isBbs) {
            wire.line(";FW: "
                    + names.stream().map(name -> withResponse(name, names)).collect(Collectors.joining(" ")));
        }
        wire.line(mode.sid());
        if (!challenge.isEmpty() && mode == Mode.B2) {
            route.password().ifPresent(password -> wire.line(";PR: " + SecureLogin.response(challenge, password)));
        }
        if (!isBbs) {
            wire.line("; " + peerName + " DE " + login(route));
        }
        Partner partner =
                new Partner(route.peer().map(Callsign::base).orElse(CMS), mode, isBbs, fromWinlink ? names : List.of());
        Exchanging exchanging = new Exchanging(session, peer, partner);
        session.enter(exchanging);
        exchanging.takeFirstTurn();
    }

    /** A further address that is a user's here is proved with that user's password. */
    private String withResponse(String name, List<String> names) {
        return Callsign.tryParse(name)
                .filter(call -> !challenge.isEmpty() && !name.equals(names.get(0)))
                .flatMap(session.desk().users()::find)
                .flatMap(User::plainPassword)
                .map(password -> name + "|" + SecureLogin.response(challenge, password))
                .orElse(name);
    }

    private String login(Route route) {
        return route.login().orElse(session.desk().mail().call().base());
    }

    private static boolean isToCms(Route route) {
        return route.protocol().equals(Forwarder.B2F)
                && route.peer().map(Callsign::base).orElse(CMS).equals(CMS);
    }
}
