package radio.trellis.aprs.internal.igate;

import java.time.Duration;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.MalformedException;
import radio.trellis.api.connection.Address;
import radio.trellis.api.connection.Message;
import radio.trellis.api.driver.Redialer;
import radio.trellis.api.service.Scope;
import radio.trellis.api.service.State;
import radio.trellis.api.text.AirText;
import radio.trellis.api.time.Backoff;
import radio.trellis.api.time.Durations;
import radio.trellis.api.time.Timer;
import radio.trellis.aprs.internal.packet.TextPacket;

/**
 * The connection to an APRS-IS server. Nothing is queued while it is down, since a late packet defeats the network's
 * duplicate check.
 *
 * <pre>
 * server: # aprsc 2.1
 * IGate:  user N0GW-10 pass 31365 vers Trellis 1.0
 * server: # logresp N0GW-10 verified, server T2TEST
 * </pre>
 */
final class ServerLink implements Redialer.Listener {
    private static final Logger LOG = LoggerFactory.getLogger(ServerLink.class);

    /** Servers send a comment every 20 seconds. */
    private static final Duration SILENCE = Duration.ofMinutes(2);

    private static final Duration FIRST_RETRY = Duration.ofSeconds(2);
    private static final Duration LONGEST_RETRY = Duration.ofMinutes(2);
    private static final Pattern VERDICT = Pattern.compile("#\\s*logresp\\s+\\S+\\s+(un)?verified");

    /** A refusal has no fixed form, and must not be forgotten for the keep-alive that follows it. */
    private static final Pattern REFUSAL = Pattern.compile("(?i)login|invalid|full|not ");

    private enum Phase {
        AWAITING_GREETING,
        /** Packets already pass, since not every server gives a verdict. */
        AWAITING_VERDICT,
        LOGGED_IN,
        UNVERIFIED
    }

    private final Scope scope;
    private final Login login;
    private final Consumer<TextPacket> onPacket;
    private final ServerLines lines;
    private final Timer silence;
    private final Redialer redialer;
    private Phase phase = Phase.AWAITING_GREETING;
    private long lastHeard;

    /** What the server has said in place of a verdict, such as that it is full. */
    private String remark = "";

    ServerLink(Scope scope, Login login, Consumer<TextPacket> onPacket, Optional<State> saved) {
        this.scope = scope;
        this.login = login;
        this.onPacket = onPacket;
        this.lines = new ServerLines(
                this::line,
                () -> scope.badInput("the server sent a line of more than " + ServerLines.MAX_LINE + " bytes"));
        this.silence = scope.timer(this::checkSilence);
        Optional<State> sameLogin =
                saved.filter(state -> state.getString("terms").equals(login.terms()));
        this.redialer = new Redialer(
                scope,
                Address.tcp(login.server()),
                new Backoff(FIRST_RETRY, LONGEST_RETRY),
                this,
                sameLogin.map(state -> state.getPart("redialer")));
        if (redialer.isUp()) {
            sameLogin.ifPresent(this::resume);
        }
        problem().ifPresentOrElse(scope::reportTrouble, scope::clearTrouble);
    }

    /** False if the packet is discarded: there is no login, the server is not keeping up, or the line is too long. */
    boolean send(TextPacket packet) {
        String line = packet.firstLine().toString();
        boolean accepted = isGating() && redialer.isWritable() && line.length() <= ServerLines.MAX_LINE;
        if (accepted) {
            sendLine(line);
        }
        return accepted;
    }

    String status() {
        return problem()
                        .orElse((redialer.isUp() && phase == Phase.LOGGED_IN ? "logged in as " : "logging in as ")
                                + login)
                + said();
    }

    State save() {
        return State.part()
                .put("terms", login.terms())
                .put("redialer", redialer.save())
                .put("phase", phase.name())
                .put("remark", remark)
                .put("last-heard", lastHeard)
                .put("unfinished", lines.unfinished());
    }

    @Override
    public void connected() {
        phase = Phase.AWAITING_GREETING;
        remark = "";
        lines.reset();
        lastHeard = scope.now();
        checkSilence();
    }

    @Override
    public void received(Message message) {
        lines.add(message.bytes());
    }

    @Override
    public void disconnected(String reason) {
        silence.cancel();
        scope.reportTrouble(reason + said());
    }

    private void resume(State saved) {
        phase = Phase.valueOf(saved.getString("phase"));
        remark = saved.getString("remark");
        lines.add(saved.getBytes("unfinished"));
        lastHeard = saved.getLong("last-heard");
        silence.startAt(lastHeard + SILENCE.toNanos());
    }

    private boolean isGating() {
        return phase == Phase.AWAITING_VERDICT || phase == Phase.LOGGED_IN;
    }

    private String said() {
        return remark.isEmpty() ? "" : "; it said: " + remark;
    }

    private Optional<String> problem() {
        return redialer.isUp() && phase == Phase.UNVERIFIED
                ? Optional.of(
                        login.server() + " does not accept the passcode for " + login.call() + ", so nothing is gated")
                : redialer.problem();
    }

    private void line(String line) {
        lastHeard = scope.now();
        Matcher verdict = VERDICT.matcher(line);
        if (phase == Phase.AWAITING_GREETING) {
            remark = readable(line);
            sendLine(login.line());
            phase = Phase.AWAITING_VERDICT;
            scope.clearTrouble();
            LOG.info("igate: logging in as {}", login);
        } else if (verdict.lookingAt()) {
            remark = "";
            phase = verdict.group(1) == null ? Phase.LOGGED_IN : Phase.UNVERIFIED;
            problem().ifPresent(scope::reportTrouble);
        } else if (line.startsWith("#")) {
            remark = phase == Phase.AWAITING_VERDICT && REFUSAL.matcher(line).find() ? readable(line) : remark;
        } else if (isGating()) {
            try {
                onPacket.accept(TextPacket.parse(line).firstLine());
            } catch (MalformedException e) {
                scope.badInput("a line from the server: " + e.getMessage());
            }
        }
    }

    private String readable(String comment) {
        return AirText.display(comment.replaceFirst("^#\\s*", "").replace("pass " + login.passcode(), "pass ***"));
    }

    private void sendLine(String line) {
        redialer.send(Bytes.latin1(line + "\r\n"));
    }

    private void checkSilence() {
        long deadline = lastHeard + SILENCE.toNanos();
        if (deadline > scope.now()) {
            silence.startAt(deadline);
        } else {
            redialer.drop("no line from the server for " + Durations.format(SILENCE));
        }
    }
}
